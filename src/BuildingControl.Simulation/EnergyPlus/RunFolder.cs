using BuildingControl.Bcvtb;
using BuildingControl.Simulation.Scenarios;

namespace BuildingControl.Simulation.EnergyPlus;

/// <summary>
/// A folder with all that EnergyPlus needs. EnergyPlus insists on a BCVTB installation and on Java to validate
/// <c>variables.cfg</c>, and reads only the exit status. That file has been checked already, so stand-ins serve.
/// </summary>
internal static class RunFolder
{
    public const string ModelName = "in.idf";
    public const string WeatherName = "in.epw";

    /// <summary>Relative, because EnergyPlus puts it into a shell command.</summary>
    public const string BcvtbHome = "bcvtb";

    public static string JavaFolder { get; } = Path.Combine(BcvtbHome, "bin");

    /// <summary>A folder of that name that does not exist yet, with a number added if need be.</summary>
    public static string Fresh(string path) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? path : $"{path}-{n}").First(candidate => !Path.Exists(candidate));

    /// <summary>Writes <c>socket.cfg</c> last, so that its presence says that the folder is complete.</summary>
    public static void Write(string folder, RunSetup setup, SocketConfig socket)
    {
        void Put(string name, string text)
        {
            var path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, text);
        }

        if (setup.EnergyPlus is { } model)
        {
            Put(ModelName, model.IdfText);
            Put(WeatherName, setup.Weather.ToEpw());
            Put(VariablesConfig.FileName, setup.Wiring.Variables!.ToXml());
            Put(Path.Combine(BcvtbHome, "lib", "xml", "variables.dtd"), "<!-- EnergyPlus only checks that this file can be opened. -->\n");
            Put(Path.Combine(JavaFolder, "java.cmd"), "@exit /b 0\r\n");
            Put(Path.Combine(JavaFolder, "java"), "#!/bin/sh\nexit 0\n");
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(Path.Combine(folder, JavaFolder, "java"), (UnixFileMode)Convert.ToInt32("755", 8));
        }

        Put(SocketConfig.FileName, socket.ToXml());
    }
}
