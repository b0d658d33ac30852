namespace BuildingControl.Core.Control.Actuation;

/// <summary>What a source takes: a setting, which adds to a base to give the inlet temperature.</summary>
internal interface ISourceInput
{
    /// <summary>Whether the base is the source's own curve. If not, the setting is the inlet itself.</summary>
    bool HasOwnCurve { get; }

    /// <summary>Whether the source can be stopped only by a block, of which it takes a few short ones a day.</summary>
    bool StopsByBlocks => false;

    SettingScale Scale(ZoneSettings zone);

    /// <summary>The setting in an answer.</summary>
    double SettingOf(in Decision answer);

    /// <summary>Adds the setting to a command that has the inlet which it gives.</summary>
    SourceCommand Express(double setting, SourceCommand command);
}

/// <summary>Evenly spaced settings, from the least to the most.</summary>
internal readonly record struct SettingScale(double Most, double Step, int Count)
{
    /// <summary>Covers the rounding error of a quotient that should be whole.</summary>
    private const double Slack = 1e-9;

    private const int Decimals = 6;

    public double Least => this[0];

    public double this[int index] => Math.Round(Most - ((Count - 1 - index) * Step), Decimals);

    /// <summary>From the most down, as far as the least allows.</summary>
    public static SettingScale Down(double most, double least, double step) =>
        new(most, step, Count: 1 + Math.Max(0, WholeSteps(most - least, step)));

    /// <summary>The multiples of a step in a range. If there is none, the range's upper end.</summary>
    public static SettingScale Multiples(double most, double least, double step)
    {
        var mostMultiple = step * WholeSteps(most, step);
        return Down(mostMultiple >= least ? mostMultiple : most, least, step);
    }

    /// <summary>The same without those above a limit, but for the least.</summary>
    public SettingScale UpTo(double limit)
    {
        var count = Math.Clamp(1 + WholeSteps(limit - Least, Step), 1, Count);
        return new SettingScale(this[count - 1], Step, count);
    }

    public int NearestIndex(double setting) => (int)Math.Clamp(Math.Round((setting - Least) / Step), 0, Count - 1);

    /// <summary>The least that is no lower than this, or else the most.</summary>
    public double AtLeast(double setting) =>
        this[Math.Clamp(Count - 1 - WholeSteps(Most - setting, Step), 0, Count - 1)];

    private static int WholeSteps(double span, double step) => (int)Math.Floor((span / step) + Slack);
}

/// <summary>What a source is told.</summary>
internal readonly record struct SourceCommand(double InletC, bool PumpOn)
{
    public double? CurveOffsetK { get; init; }

    public SgReadyState SgReady { get; init; }
}
