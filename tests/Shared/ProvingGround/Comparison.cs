namespace BuildingControl.Testing.ProvingGround;

/// <summary>One house under <c>mpc</c> and under the thermostat, and whether <c>mpc</c> was noticeably worse.</summary>
internal sealed record Comparison(Trial Mpc, Trial Thermostat)
{
    public const double LeastMpcShare = 0.75;
    public const double MostColderK = 1.5;

    /// <summary>Cold and warmth may be this many times the thermostat's, and a slack for each day more.</summary>
    private const double MostDiscomfortRatio = 1.05;
    private const double ColdSlackKelvinHoursPerDay = 0.25;
    private const double WarmSlackKelvinHoursPerDay = 0.5;

    private const double MostStartsRatio = 1.5;
    private const double HarmlessStartsPerDay = 6;
    private const double MostInletJumpsPerDay = 4;

    private const double MostHeatRatio = 1.02;
    private const double NegligibleHeatKwh = 1;
    private const double MuchWarmerColdRatio = 0.5;

    public HouseDesign Design => Mpc.Design;

    public double Saving => Thermostat.HeatKwh > NegligibleHeatKwh ? 1 - (Mpc.HeatKwh / Thermostat.HeatKwh) : 0;

    /// <summary>How much colder the occupied room got, at its coldest after the first week.</summary>
    public double ColderK => Thermostat.ColdestC - Mpc.ColdestC;

    public static Comparison Run(int seed, bool keepSteps = false)
    {
        var design = HouseDesign.Draw(seed);
        return new Comparison(Under("mpc"), Under("thermostat"));

        Trial Under(string controller)
        {
            var trial = new Trial(design, design.Settings(controller)) { Steps = keepSteps ? [] : null };
            return trial.Run(Trial.UsualDays);
        }
    }

    /// <summary>Each figure that is past its limit, with the value and the limit.</summary>
    public IEnumerable<Limit> Shortfalls() => Limits().Where(limit => limit.Used > 1);

    public IEnumerable<Limit> Limits()
    {
        var days = Mpc.Days;
        var coldSlackKelvinHours = ColdSlackKelvinHoursPerDay * days;
        var mostColdKelvinHours = (MostDiscomfortRatio * Thermostat.ColdKelvinHours) + coldSlackKelvinHours;
        yield return new Limit("cold, K·h", Mpc.ColdKelvinHours, mostColdKelvinHours);

        var warmSlackKelvinHours = WarmSlackKelvinHoursPerDay * days;
        var mostWarmKelvinHours = (MostDiscomfortRatio * Thermostat.WarmKelvinHours) + warmSlackKelvinHours;
        yield return new Limit("warmth, K·h", Mpc.WarmKelvinHours, mostWarmKelvinHours);

        var mostStarts = Math.Max(MostStartsRatio * Thermostat.Starts, HarmlessStartsPerDay * days);
        yield return new Limit("starts", Mpc.Starts, mostStarts);
        yield return new Limit("inlet jumps", Mpc.InletJumps, MostInletJumpsPerDay * days);
        yield return new Limit("steps not by mpc, %", 100 * (1 - Mpc.MpcShare), 100 * (1 - LeastMpcShare));

        // Heat that made a cold house warm is well spent.
        var isMuchWarmer =
            Mpc.ColdKelvinHours < (MuchWarmerColdRatio * Thermostat.ColdKelvinHours) - coldSlackKelvinHours;
        if (!isMuchWarmer)
            yield return new Limit("heat, kWh", Mpc.HeatKwh, (MostHeatRatio * Thermostat.HeatKwh) + NegligibleHeatKwh);
    }

    internal sealed record Limit(string Figure, double Value, double Most)
    {
        public double Used => Value / Most;

        public override string ToString() =>
            FormattableString.Invariant($"{Figure} {Value:0.0} for at most {Most:0.0}");
    }
}
