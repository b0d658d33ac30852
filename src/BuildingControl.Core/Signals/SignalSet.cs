namespace BuildingControl.Core.Signals;

/// <summary>Some signals, one bit for each. The default is empty.</summary>
internal readonly record struct SignalSet(uint Bits)
{
    public bool IsEmpty => Bits == 0;

    /// <summary>The neighbours share one.</summary>
    public IEnumerable<string> Names => All.Where(Contains).Select(signal => SignalInfo.Of(signal).Name).Distinct();

    private static IEnumerable<Signal> All => Enumerable.Range(0, Measurement.SignalCount).Select(i => (Signal)i);

    public static SignalSet operator |(SignalSet a, SignalSet b) => new(a.Bits | b.Bits);

    public static SignalSet operator &(SignalSet a, SignalSet b) => new(a.Bits & b.Bits);

    public static SignalSet operator -(SignalSet a, SignalSet b) => new(a.Bits & ~b.Bits);

    public static SignalSet Of(Signal signal) => new(1u << (int)signal);

    /// <summary>A name that is no signal's is passed over.</summary>
    public static SignalSet Named(IReadOnlyCollection<string> names) =>
        names.Count == 0
            ? default
            : All.Where(signal => names.Contains(SignalInfo.Of(signal).Name))
                .Aggregate(default(SignalSet), (set, signal) => set.With(signal));

    public bool Contains(Signal signal) => !(this & Of(signal)).IsEmpty;

    public SignalSet With(Signal signal, bool onlyIf = true) => onlyIf ? this | Of(signal) : this;
}
