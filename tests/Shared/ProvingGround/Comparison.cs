namespace BuildingControl.Testing.ProvingGround;

/// <summary>One house under <c>mpc</c> and under the thermostat, and whether <c>mpc</c> was noticeably worse.</summary>
internal sealed record Comparison(Trial Mpc, Trial Thermostat)
{
    public const double LeastMpcShare = 0.75;
    public const double MostColderK = 1.5;

    public HouseDesign Design => Mpc.Design;

    public double Saving => Thermostat.HeatKwh > 1 ? 1 - (Mpc.HeatKwh / Thermostat.HeatKwh) : 0;

    /// <summary>How much colder the occupied room got, at its coldest after the first week.</summary>
    public double ColderK => Thermostat.ColdestC - Mpc.ColdestC;

    public static Comparison Run(int seed, bool keepSteps = false)
    {
        var design = HouseDesign.Draw(seed);
        Trial Under(string controller) =>
            new Trial(design, design.Settings(controller)) { Steps = keepSteps ? [] : null }.Run(Trial.UsualDays);
        return new(Under("mpc"), Under("thermostat"));
    }

    /// <summary>Each figure that is past its limit, with the value and the limit.</summary>
    public IEnumerable<Limit> Shortfalls() => Limits().Where(limit => limit.Used > 1);

    public IEnumerable<Limit> Limits()
    {
        var days = Mpc.Days;
        yield return new("cold, K·h", Mpc.ColdKelvinHours, (1.05 * Thermostat.ColdKelvinHours) + (0.25 * days));
        yield return new("warmth, K·h", Mpc.WarmKelvinHours, (1.05 * Thermostat.WarmKelvinHours) + (0.5 * days));
        yield return new("starts", Mpc.Starts, Math.Max(1.5 * Thermostat.Starts, 6 * days));
        yield return new("inlet jumps", Mpc.InletJumps, 4 * days);
        yield return new("steps not by mpc, %", 100 * (1 - Mpc.MpcShare), 100 * (1 - LeastMpcShare));

        // Heat that made a cold house warm is well spent.
        var isMuchWarmer = Mpc.ColdKelvinHours < (0.5 * Thermostat.ColdKelvinHours) - (days / 4);
        if (!isMuchWarmer)
            yield return new("heat, kWh", Mpc.HeatKwh, (1.02 * Thermostat.HeatKwh) + 1);
    }

    internal sealed record Limit(string Figure, double Value, double Most)
    {
        public double Used => Value / Most;

        public override string ToString() =>
            FormattableString.Invariant($"{Figure} {Value:0.0} for at most {Most:0.0}");
    }
}
