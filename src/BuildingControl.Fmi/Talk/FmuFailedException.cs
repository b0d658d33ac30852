namespace BuildingControl.Fmi.Talk;

/// <summary>The FMU has refused a call, crashed or hung. The message is a clause that says which.</summary>
internal sealed class FmuFailedException(string message) : Exception(message);
