namespace BuildingControl.Bcvtb;

/// <summary>A mistake in a file.</summary>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Message">The cause and the fix.</param>
public sealed record ConfigError(int Line, string Message);
