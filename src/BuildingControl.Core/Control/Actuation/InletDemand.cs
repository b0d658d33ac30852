namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// The water that a source's zones want in each of the coming half hours: the hottest that one of them needs. One for
/// each thread.
/// </summary>
internal sealed class InletDemand
{
    public const int Cells = 24;
    public const int CellSeconds = 1800;
    public const double CellHours = (double)CellSeconds / TimeSpan.SecondsPerHour;

    [ThreadStatic]
    private static InletDemand? _current;

    private readonly double[] _wantedC = new double[Cells];

    /// <summary>NaN where no heat is wanted.</summary>
    public ReadOnlySpan<double> WantedC => _wantedC;

    /// <summary>Whether a room that has no valve depends on this source's stopping.</summary>
    public bool HasOpenRooms { get; private set; }

    /// <summary>Whether heat is wanted within an hour.</summary>
    public bool WantsHeatSoon => !double.IsNaN(_wantedC[0]);

    /// <summary>This thread's, with nothing wanted yet.</summary>
    public static InletDemand Begin()
    {
        _current ??= new InletDemand();
        Array.Fill(_current._wantedC, double.NaN);
        _current.HasOpenRooms = false;
        return _current;
    }

    /// <summary>Adds a zone.</summary>
    /// <param name="now">Its step.</param>
    /// <param name="neededC">The water that it needs now, if it wants heat.</param>
    /// <param name="plan">Its plan, or null if it has made none in this step.</param>
    public void Add(in StepContext now, double? neededC, Plan? plan)
    {
        HasOpenRooms |= now.Zone.Valve == ValveKind.None;
        if (plan is null)
        {
            for (var cell = 0; cell < now.Tuning.Wear.UnplannedHours / CellHours; cell++)
                Want(cell, neededC ?? double.NaN);
            return;
        }

        // A setting is held for longer than a cell, so each cell wants the mean of its own water and the next one's.
        var first = plan.PointAt(CellSeconds / 2);
        var inletC = neededC ?? first.InletTemperatureC;
        var heats = first.HeatW > 0;
        for (var cell = 0; cell < Cells; cell++)
        {
            var next = plan.PointAt(((cell + 1) * CellSeconds) + (CellSeconds / 2));
            if (heats || next.HeatW > 0)
                Want(cell, (inletC + next.InletTemperatureC) / 2);
            inletC = next.InletTemperatureC;
            heats = next.HeatW > 0;
        }
    }

    private void Want(int cell, double inletC) => _wantedC[cell] = double.MaxNumber(_wantedC[cell], inletC);
}
