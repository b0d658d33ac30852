using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>The terms on which a zone gets heat in one block of its plan. Shares are of its planned output.</summary>
internal readonly record struct BlockTerms
{
    /// <summary>The plan counts on this share of a source's capacity. The rest is for catching up.</summary>
    private const double PlannedCapacityShare = 0.95;

    public double Hours { get; init; }

    public double PricePerKwh { get; init; }

    /// <summary>The energy bought for each unit of heat, where that is least.</summary>
    public double AtGentleHeat { get; init; }

    public double AtFullHeat { get; init; }

    /// <summary>The most that the source gives the zone without its backup.</summary>
    public double MostShare { get; init; }

    public double MostBackupShare { get; init; }

    /// <summary>Up to this share, the water that other zones need is hot enough.</summary>
    public double FreeShare { get; init; }

    /// <summary>What the others then buy more for each further share, in units of the zone's planned output.</summary>
    public double OthersPerShare { get; init; }

    public static BlockTerms Of(Range steps, ZoneSettings zone, Outlook outlook, FullOutput output, HeatSource source)
    {
        var (first, count) = steps.GetOffsetAndLength(outlook.Length);
        var ofBoiler = new BlockTerms
        {
            Hours = (double)count * zone.StepSeconds / TimeSpan.SecondsPerHour,
            PricePerKwh = Simd.Mean(outlook.PricePerKwh[steps]),
            AtGentleHeat = 1,
            AtFullHeat = 1,
            MostShare = 1,
        };
        if (source is { Pump: null, Peers: null })
            return ofBoiler;

        var roomC = outlook.SetpointC[first];
        var outdoorC = Simd.Mean(outlook[Signal.OutdoorTemperature][steps]);
        var others = source.Peers?.Between(first * zone.StepSeconds, (first + count) * zone.StepSeconds) ?? default;
        var running = new Running(zone, source, output, roomC, outdoorC, others);
        var openShare = OpenShare(source, outlook.SecondOfWeek[steps]);
        var pumpedShare = Math.Min(1, PlannedCapacityShare * running.AvailableW(withBackup: false) / output.HeatW);
        var wholeShare = Math.Min(1, PlannedCapacityShare * running.AvailableW(withBackup: true) / output.HeatW);
        var limited = ofBoiler with
        {
            MostShare = openShare * pumpedShare,
            MostBackupShare = openShare * (wholeShare - pumpedShare),
        };
        if (source.Pump is null)
            return limited;

        return limited with
        {
            AtGentleHeat = running.BoughtPerHeat(running.CheapestW),
            AtFullHeat = running.BoughtPerHeat(output.HeatW),
            FreeShare = (others.InletC - roomC) / output.ExcessK,
            OthersPerShare = others.HeatW / output.HeatW * running.EnergyPerHeatK * output.ExcessK,
        };
    }

    /// <summary>The share of the steps in which the source is not blocked.</summary>
    private static double OpenShare(HeatSource source, ReadOnlySpan<int> secondsOfWeek)
    {
        var open = 0;
        foreach (var secondOfWeek in secondsOfWeek)
            open += source.IsBlocked(secondOfWeek) ? 0 : 1;

        return (double)open / secondsOfWeek.Length;
    }
}
