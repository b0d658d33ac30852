using System.ComponentModel;
using System.Diagnostics;

namespace BuildingControl.EnergyPlus.Running;

/// <summary>EnergyPlus, running in a <see cref="RunFolder"/>. A stop flag does not stop it, so disposing ends the process.</summary>
internal sealed class EnergyPlusProcess : IDisposable
{
    private const int MaxLines = 30;

    private readonly Process _process;
    private readonly string _folder;
    private readonly Queue<string> _lastOutput = new();

    /// <exception cref="Win32Exception">The executable cannot be started.</exception>
    public EnergyPlusProcess(EnergyPlusModel model, string folder)
    {
        _folder = folder;
        var start = new ProcessStartInfo(
            model.Executable!,
            [.. model.HasTemplates ? ["-x"] : Array.Empty<string>(), "-w", RunFolder.WeatherName, RunFolder.ModelName]
        )
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["BCVTB_HOME"] = RunFolder.BcvtbHome;
        start.Environment["PATH"] =
            RunFolder.JavaFolder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");

        var exited = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = new() { StartInfo = start, EnableRaisingEvents = true };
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
            inSevere =
                bare.StartsWith("**Severe**", StringComparison.Ordinal)
                || bare.StartsWith("**Fatal**", StringComparison.Ordinal)
                || (inSevere && bare.StartsWith("**~~~**", StringComparison.Ordinal));
            if (inSevere)
                yield return line.Trim();
        }
    }

    public string Diagnose()
    {
        var path = Path.Combine(_folder, "eplusout.err");
        List<string> lines = [];
        if (File.Exists(path))
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            );
            lines = [.. SevereLines(reader.ReadToEnd().Split('\n'))];
        }

        if (lines.Count > MaxLines)
            lines = [.. lines.Take(MaxLines - 5), "…", .. lines.TakeLast(5)];
        lock (_lastOutput)
            lines = lines.Count > 0 ? lines : [.. _lastOutput];
        var status = Exited.IsCompleted
            ? $"Its exit code was {_process.ExitCode}{(_process.ExitCode is > 128 and < 160 ? ", so a signal ended it" : "")}. "
            : "";
        return string.Concat(lines.Select(line => $"\n  {line}")) + $"\n{status}Its files are in {_folder}.";
    }

    public void Dispose()
    {
        if (!Exited.IsCompleted)
        {
            _process.Kill(entireProcessTree: true);
            Exited.Wait(TimeSpan.FromSeconds(2));
        }

        _process.Dispose();
    }

    private void Remember(object sender, DataReceivedEventArgs e)
    {
        lock (_lastOutput)
        {
            if (!string.IsNullOrWhiteSpace(e.Data))
                _lastOutput.Enqueue(e.Data);
            if (_lastOutput.Count > 5)
                _lastOutput.Dequeue();
        }
    }
}
