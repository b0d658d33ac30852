namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Counts a device's changes of the last day, and says how scarce they are. The scarcer, the more a change must
/// be worth, so the last ones are kept for what matters most.
/// </summary>
internal sealed class ChangeBudget
{
    /// <summary>The hour that is under way, and a whole day before it.</summary>
    private readonly int[] _changes = new int[TimeSpan.HoursPerDay + 1];

    private double _hoursInBin;

    /// <summary>How many more fit into the budget now.</summary>
    public int Left(int perDay)
    {
        var left = perDay;
        foreach (var changes in _changes)
            left -= changes;
        return left;
    }

    /// <summary>
    /// The whole budget over what is left of it: one without any budget, and infinite with none left.
    /// </summary>
    /// <param name="perDay">The budget.</param>
    /// <param name="lowers">Whether the change takes heat away, and so must leave another to bring it back.</param>
    public double Scarcity(int? perDay, bool lowers) =>
        perDay is { } budget ? (double)budget / Math.Max(0, Left(budget) - (lowers ? 1 : 0)) : 1;

    public void Advance(double hours)
    {
        for (_hoursInBin += hours; _hoursInBin >= 1; _hoursInBin--)
        {
            Array.Copy(_changes, sourceIndex: 0, _changes, destinationIndex: 1, _changes.Length - 1);
            _changes[0] = 0;
        }
    }

    public void Spend() => _changes[0]++;

    public SavedChangeBudget Save() => new() { Changes = { _changes }, HoursInBin = _hoursInBin };

    public void Load(SavedChangeBudget saved)
    {
        saved.Changes.LoadInto(_changes);
        _hoursInBin = saved.HoursInBin;
    }
}
