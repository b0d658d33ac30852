namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>Collects changes to a model, and writes a copy in its own format in which all else is as it was.</summary>
internal abstract class InputEditor
{
    public abstract void Set(InputObject target, string field, object value);

    /// <summary>Sets a field in a row of the object's list. The row after its last adds one.</summary>
    public abstract void Set(InputObject target, int row, string field, object value);

    public abstract void Remove(InputObject target);

    public abstract void Add(NewObject added);

    /// <summary>Adds a copy of an object as it was written, under another name and with some fields changed.</summary>
    public abstract void AddCopy(
        InputObject original,
        string name,
        IReadOnlyDictionary<string, object>? changes = null
    );

    /// <summary>The copy's text.</summary>
    public abstract override string ToString();
}
