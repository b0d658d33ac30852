using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace BuildingControl.Simulation.Outside;

/// <summary>Runs a controller's program, which reads a line for each step and writes one.</summary>
internal sealed class ProgramChannel : IOutsideChannel
{
    private const string LogName = "controller.log";
    private const int LinesShown = 10;

    /// <summary>How long it gets to end by itself, once it has no more input or has closed its output.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly string _logPath;
    private readonly Task _logging;
    private bool _owesAnswer;

    /// <summary>It is read ahead, so that a line too many is not taken for the next answer.</summary>
    private Task<string?>? _nextLine;

    /// <exception cref="RunFailedException">It cannot be started.</exception>
    public ProgramChannel(OutsideController controller, string resultFolder)
    {
        var beside = Path.Combine(controller.Folder, controller.Command[0]);
        var start = new ProcessStartInfo(
            File.Exists(beside) ? beside : controller.Command[0],
            controller.Command.Skip(1)
        )
        {
            WorkingDirectory = controller.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new RunFailedException(
                $"The controller {controller.Name} cannot be started. Check its command. {error.Message}"
            );
        }

        _logPath = Path.Combine(resultFolder, LogName);
        _logging = LogErrorsAsync();
    }

    public async Task<string> AskAsync(string request, CancellationToken cancellation)
    {
        if (_nextLine is { IsCompletedSuccessfully: true, Result: { } unasked })
            throw new IOException($"it printed \"{Spelling.Shorten(unasked)}\" unasked. Print one line for each step");

        _owesAnswer = true;
        if (await TryAskAsync(request, cancellation) is { } answer)
        {
            _owesAnswer = false;
            _nextLine = _process.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask();
            return answer;
        }

        var hasExited = _process.WaitForExit(Grace);
        throw new IOException(hasExited ? $"it ended with exit code {_process.ExitCode}" : "it closed its output");
    }

    public string Diagnose()
    {
        End();
        var lines = File.ReadLines(_logPath).TakeLast(LinesShown).ToList();
        return lines.Count == 0 ? "" : $" The end of {LogName}:\n  {string.Join("\n  ", lines)}";
    }

    public void Dispose()
    {
        End();
        _process.Dispose();
    }

    private async Task<string?> TryAskAsync(string request, CancellationToken cancellation)
    {
        try
        {
            await _process.StandardInput.WriteLineAsync(request.AsMemory(), cancellation);
        }
        catch (IOException)
        {
            return null;
        }

        return await (_nextLine ?? _process.StandardOutput.ReadLineAsync(cancellation).AsTask()).WaitAsync(
            cancellation
        );
    }

    private async Task LogErrorsAsync()
    {
        await using var log = new FileStream(
            _logPath,
            FileMode.Create,
            FileAccess.Write,
            FileShare.Read,
            bufferSize: 0
        );
        await _process.StandardError.BaseStream.CopyToAsync(log);
    }

    /// <summary>One that has answered may still want to save what it has learned.</summary>
    private void End()
    {
        if (!_owesAnswer)
        {
            _process.StandardInput.BaseStream.Close();
            _process.WaitForExit(Grace);
        }

        _process.Kill(entireProcessTree: true);
        _logging.Wait(Grace);
    }
}
