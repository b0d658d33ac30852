using System.Runtime.CompilerServices;

namespace BuildingControl.Testing;

internal static class ChildProcesses
{
    /// <summary>A tool that a test starts ends before profiling for the JIT compiler has paid for itself.</summary>
    [ModuleInitializer]
    public static void SkipProfiling() => Environment.SetEnvironmentVariable("DOTNET_TieredPGO", "0");
}
