using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Forecasting;

/// <summary>Everything that a planner takes as given, for each step ahead. One for each thread, refilled for each zone.</summary>
internal sealed class Outlook
{
    private const int Extras = 4;

    [ThreadStatic]
    private static Outlook? _current;

    private readonly Scratch<double> _series = new();
    private readonly Scratch<int> _times = new();
    private uint _known;

    public int Length { get; private set; }

    /// <summary>The middle of each interval, in local seconds since Monday 00:00.</summary>
    public Span<int> SecondOfWeek => _times.Take(Length);

    public Span<double> PricePerKwh => Row(Measurement.SignalCount);

    public Span<double> SetpointC => Row(Measurement.SignalCount + 1);

    /// <summary>The lower edge of the comfort band while occupied, else the frost limit.</summary>
    public Span<double> LowerC => Row(Measurement.SignalCount + 2);

    /// <summary>1 where someone is expected, else 0.</summary>
    public Span<double> Occupied => Row(Measurement.SignalCount + 3);

    public Span<double> this[Signal signal] => Row((int)signal);

    public static Outlook ForThisThread => _current ??= new();

    public void Reset(int length) => (Length, _known) = (length, 0);

    /// <summary>Whether the signal is measured or forecast. If not, its series is zero.</summary>
    public bool Has(Signal signal) => (_known & (1u << (int)signal)) != 0;

    public void MarkKnown(Signal signal) => _known |= 1u << (int)signal;

    /// <summary>One step's weather, gains and neighbours, as a model's input.</summary>
    public Measurement At(int step)
    {
        var m = default(Measurement);
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
        {
            if (Has(signal))
                m[signal] = this[signal][step];
        }

        return m;
    }

    private Span<double> Row(int index) =>
        _series.Take((Measurement.SignalCount + Extras) * Length).Slice(index * Length, Length);
}
