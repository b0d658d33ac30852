namespace BuildingControl.Core.Planning.Economic;

/// <summary>What the other zones of a circuit intend for some time.</summary>
/// <param name="HeatW">Their mean heat together.</param>
/// <param name="InletC">The hottest water that one of them needs, or zero.</param>
internal readonly record struct PeerDemand(double HeatW, double InletC);

/// <summary>
/// The plans of a circuit's zones, as one of them sees the others. The zones plan in turn, each against the latest
/// plans of the rest: a Gauss–Seidel sweep in every step, which starts from the sweep before.
/// </summary>
internal sealed class Peers(int zoneCount)
{
    private const int SlotSeconds = 900;
    private const int Slots = (int)TimeSpan.SecondsPerDay / SlotSeconds;

    /// <summary>Four hours.</summary>
    private const int HeldSlots = 16;

    private readonly double[] _heatW = new double[zoneCount * Slots];
    private readonly double[] _inletC = new double[zoneCount * Slots];
    private readonly double[] _sizesW = new double[zoneCount];
    private readonly double[] _othersHeatW = new double[Slots];
    private readonly double[] _othersInletC = new double[Slots];

    /// <summary>The most that the source gives, or null.</summary>
    public double? MaxHeatW { get; set; }

    /// <summary>The share of a scarce source that the zone in turn may claim, by the size of its emitter.</summary>
    public double Entitlement { get; private set; }

    public void SetSize(int zone, double fullOutputW) => _sizesW[zone] = fullOutputW;

    /// <summary>Takes a zone's plan, as seen from now. Past its end, its last point holds.</summary>
    public void Record(int zone, Plan plan, long unixSeconds, bool isHeld = false)
    {
        var points = plan.Points;
        var point = 0;
        Span<double> plannedC = stackalloc double[Slots];
        for (var slot = 0; slot < Slots; slot++)
        {
            var seconds = unixSeconds - plan.StartUnixSeconds + (slot * SlotSeconds) + (SlotSeconds / 2);
            while (point < points.Length - 1 && points[point].EndSeconds <= seconds)
                point++;

            _heatW[(zone * Slots) + slot] = points[point].HeatW;
            _inletC[(zone * Slots) + slot] = points[point].HeatW > 0 ? points[point].InletTemperatureC : 0;
            plannedC[slot] = points[point].InletTemperatureC;
        }

        // A source that holds its inlet does not follow a plan's peaks, so the others cannot count on those.
        for (var slot = 0; isHeld && slot < Slots; slot++)
        {
            var first = Math.Clamp(slot - (HeldSlots / 2), 0, Slots - HeldSlots);
            _inletC[(zone * Slots) + slot] = Simd.Mean(plannedC.Slice(first, HeldSlots));
        }
    }

    /// <summary>Takes the demand of a zone that has no plan.</summary>
    public void Record(int zone, PeerDemand steady)
    {
        _heatW.AsSpan(zone * Slots, Slots).Fill(steady.HeatW);
        _inletC.AsSpan(zone * Slots, Slots).Fill(steady.InletC);
    }

    public void GiveTurnTo(int zone)
    {
        Array.Clear(_othersHeatW);
        Array.Clear(_othersInletC);
        var totalW = 0.0;
        for (var other = 0; other < zoneCount; other++)
        {
            totalW += _sizesW[other];
            if (other == zone)
                continue;

            Simd.AddScaled(_othersHeatW, factor: 1, _heatW.AsSpan(other * Slots));
            Simd.RaiseTo(_othersInletC, _inletC.AsSpan(other * Slots));
        }

        Entitlement = _sizesW[zone] / totalW;
    }

    /// <summary>The others' demand between two times from now.</summary>
    public PeerDemand Between(int fromSeconds, int toSeconds)
    {
        var first = Math.Min(Slots - 1, (fromSeconds + (SlotSeconds / 2)) / SlotSeconds);
        var end = Math.Clamp((toSeconds + (SlotSeconds / 2)) / SlotSeconds, first + 1, Slots);
        return new PeerDemand(Simd.Mean(_othersHeatW.AsSpan(first..end)), Simd.Mean(_othersInletC.AsSpan(first..end)));
    }
}
