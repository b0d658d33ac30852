using System.ComponentModel;
using System.Diagnostics;

namespace BuildingControl.EnergyPlus.Running;

/// <summary>
/// EnergyPlus, running in a <see cref="RunFolder"/>. A stop flag does not stop it, so disposing ends the process.
/// </summary>
internal sealed class EnergyPlusProcess : IDisposable
{
    private const int MaxSevereLines = 30;

    /// <summary>Where there are more severe lines than are shown, this many of those shown are the last.</summary>
    private const int ClosingSevereLines = 5;

    private const int MaxOutputLines = 5;

    // A process that a signal ended exits with 128 plus the signal's number.
    private const int FirstSignalExitCode = 129;
    private const int LastSignalExitCode = 159;

    private static readonly TimeSpan KillTimeout = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly string _folder;
    private readonly Queue<string> _lastOutput = new();

    /// <exception cref="Win32Exception">The executable cannot be started.</exception>
    public EnergyPlusProcess(EnergyPlusModel model, string folder)
    {
        _folder = folder;
        var exited = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = new Process { StartInfo = StartInfoFor(model, folder), EnableRaisingEvents = true };
        _process.Exited += (_, _) => exited.TrySetResult(_process.ExitCode == 0);
        _process.OutputDataReceived += Remember;
        _process.ErrorDataReceived += Remember;
        Exited = exited.Task;
        try
        {
            _process.Start();
        }
        catch (Win32Exception)
        {
            _process.Dispose();
            throw;
        }

        _process.StandardInput.Close();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>Completes when it has ended, with whether it ended well.</summary>
    public Task<bool> Exited { get; }

    /// <summary>The severe and fatal messages of an <c>eplusout.err</c>, with their continuation lines.</summary>
    public static IEnumerable<string> SevereLines(IEnumerable<string> errorFile)
    {
        var inSevere = false;
        foreach (var line in errorFile)
        {
            var bare = line.Replace(" ", "", StringComparison.Ordinal);
            var isSevere = bare.StartsWith("**Severe**", StringComparison.Ordinal);
            var isFatal = bare.StartsWith("**Fatal**", StringComparison.Ordinal);
            var isContinuation = bare.StartsWith("**~~~**", StringComparison.Ordinal);
            inSevere = isSevere || isFatal || (inSevere && isContinuation);
            if (inSevere)
                yield return line.Trim();
        }
    }

    /// <summary>What went wrong: its severe messages or else its last output, and how it ended.</summary>
    public string Diagnose()
    {
        var lines = Abridge(ReadSevereLines());
        if (lines.Count == 0)
            lines = LastOutput();

        var quoted = string.Concat(lines.Select(line => $"\n  {line}"));
        return $"{quoted}\n{DescribeExit()}Its files are in {_folder}.";
    }

    public void Dispose()
    {
        if (!Exited.IsCompleted)
        {
            _process.Kill(entireProcessTree: true);
            Exited.Wait(KillTimeout);
        }

        _process.Dispose();
    }

    private static ProcessStartInfo StartInfoFor(EnergyPlusModel model, string folder)
    {
        List<string> arguments = [];
        if (model.HasTemplates)
            arguments.Add("-x"); // Runs ExpandObjects first.
        arguments.AddRange(["-w", RunFolder.WeatherName, RunFolder.ModelName]);

        var start = new ProcessStartInfo(model.Executable!, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["BCVTB_HOME"] = RunFolder.BcvtbHome;
        start.Environment["PATH"] =
            RunFolder.JavaFolder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        return start;
    }

    private static List<string> Abridge(List<string> lines)
    {
        if (lines.Count <= MaxSevereLines)
            return lines;
        return [.. lines.Take(MaxSevereLines - ClosingSevereLines), "…", .. lines.TakeLast(ClosingSevereLines)];
    }

    private List<string> ReadSevereLines()
    {
        var path = Path.Combine(_folder, "eplusout.err");
        if (!File.Exists(path))
            return [];

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return [.. SevereLines(reader.ReadToEnd().Split('\n'))];
    }

    private List<string> LastOutput()
    {
        lock (_lastOutput)
            return [.. _lastOutput];
    }

    private string DescribeExit()
    {
        if (!Exited.IsCompleted)
            return "";

        var exitCode = _process.ExitCode;
        var cause = exitCode is >= FirstSignalExitCode and <= LastSignalExitCode ? ", so a signal ended it" : "";
        return $"Its exit code was {exitCode}{cause}. ";
    }

    private void Remember(object sender, DataReceivedEventArgs e)
    {
        lock (_lastOutput)
        {
            if (!string.IsNullOrWhiteSpace(e.Data))
                _lastOutput.Enqueue(e.Data);
            if (_lastOutput.Count > MaxOutputLines)
                _lastOutput.Dequeue();
        }
    }
}
