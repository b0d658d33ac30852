using System.ComponentModel;
using System.Diagnostics;

namespace BuildingControl.EnergyPlus.Running;

/// <summary>Runs a program that should end soon.</summary>
internal static class ShortProcess
{
    /// <summary>Returns what it printed, or nothing if it had to be ended.</summary>
    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public static string Run(string path, string[] arguments, string folder, TimeSpan timeout)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (Task.WaitAll([output, errors, process.WaitForExitAsync()], timeout))
            return output.Result + errors.Result;

        process.Kill(entireProcessTree: true);
        return "";
    }
}
