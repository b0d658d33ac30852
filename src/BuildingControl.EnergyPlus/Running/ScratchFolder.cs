namespace BuildingControl.EnergyPlus.Running;

/// <summary>A temporary folder, for a program that writes where it runs.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("buildingcontrol-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A virus scanner may still hold a file. The system clears its temporary folders in the end.
        }
    }
}
