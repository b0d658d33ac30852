namespace BuildingControl.Core.Settings;

/// <summary>
/// The tuned numbers of <c>mpc</c>, from the forecast to the valve. None depends on the building. The benchmark
/// <c>rules</c> switches each rule off in turn, and docs/results.md has what that costs.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    public TrustTuning Trust { get; init; } = new();

    public SupplyTuning Supply { get; init; } = new();

    public NeedTuning Need { get; init; } = new();

    public WeatherTuning Weather { get; init; } = new();

    public SuspensionTuning Suspension { get; init; } = new();

    public WearTuning Wear { get; init; } = new();

    // Arrivals.

    /// <summary>Days of one kind share what is known of them, so a habit is learned in days and not in weeks.</summary>
    public bool PoolsDays { get; init; } = true;

    /// <summary>
    /// Before the earliest arrival that has been seen, the probability fades over this many spreads of the arrivals.
    /// Without it, erratic people come home to a room in its deepest setback.
    /// </summary>
    public double EarlySpreads { get; init; } = 1;

    /// <summary>A spread from few days may be small by chance. With this many days it counts double.</summary>
    public double DoubtedDays { get; init; } = 14;

    // The horizon.

    /// <summary>
    /// Whether the plan looks up to three days ahead for the next warm-up, which may take more than one.
    /// </summary>
    public bool LooksToWarmUp { get; init; } = true;

    /// <summary>It does so for prices too, where this share of a pulse's warming is left after a day.</summary>
    public double LastingShare { get; init; } = 0.5;

    /// <summary>
    /// Beyond the horizon, a dated warm-up counts on this share of what spare heat would do each day.
    /// </summary>
    public double RecoveredShare { get; init; } = 0.3;

    // The errors of prediction.

    /// <summary>Long enough for a few kinds of weather, and short enough to forget a young model's errors.</summary>
    public double ErrorMemoryHours { get; init; } = 72;

    /// <summary>
    /// The shortfall after an hour, and the share of a warm-up that is missed, until they are measured.
    /// </summary>
    public double FirstErrorK { get; init; } = 0.1;
    public double FirstMissedShare { get; init; } = 0.25;

    /// <summary>A predicted rise of this much, mostly from heat, is a warm-up.</summary>
    public double LeastWarmUpK { get; init; } = 0.5;

    /// <summary>What no trial sees: the ripple of pulses, and this share of the sensor's resolution.</summary>
    public double UnseenErrorK { get; init; } = 0.07;
    public double ResolutionShare { get; init; } = 0.3;

    public double MostErrorK { get; init; } = 1.5;

    /// <summary>The first guesses count as so many trials, and as this sum of squared rises.</summary>
    public double PriorTrials { get; init; } = 6;
    public double PriorWarmUpK2 { get; init; } = 6;

    /// <summary>Warm-ups are remembered for this sum of their squared rises.</summary>
    public double WarmUpMemoryK2 { get; init; } = 300;

    // The level of risk, which follows the debt against the cold allowance.

    /// <summary>The plan backs off by this many errors, and by so many more for each K·h of debt.</summary>
    public double DeviationsAtNoDebt { get; init; } = 1;
    public double DeviationsPerKelvinHour { get; init; } = 1;

    /// <summary>
    /// Larger errors come with sun, in a room that is warm anyway. Counted in full, they cost more than a thermostat.
    /// </summary>
    public double MostCountedErrorK { get; init; } = 0.15;

    /// <summary>A warm-up aims higher by this many times the share that is usually missed.</summary>
    public double WarmUpDeviations { get; init; } = 1;

    /// <summary>The part of its rise that full heat brings within this time needs no such margin.</summary>
    public double MomentHours { get; init; } = 2;

    /// <summary>
    /// Later blocks count on this many times the most heat that has come. A source may be weaker than it seems.
    /// </summary>
    public double ProvenHeatFactor { get; init; } = 1.15;

    /// <summary>
    /// Without a sensor on the water, they count on this many times what the usual inlet gives: it may be fixed.
    /// </summary>
    public double UncheckedHeatFactor { get; init; } = 1.5;

    /// <summary>
    /// The lasting shortfall at which heat is just worth its cost. It shrinks by e with each fold of debt.
    /// </summary>
    public double SlackK { get; init; } = 0.015;
    public double SlackFoldKelvinHours { get; init; } = 1;

    /// <summary>Anti-windup: the account's limits, and the deepest chill that it books.</summary>
    public double MostCreditKelvinHours { get; init; } = 0.5;
    public double MostDebtKelvinHours { get; init; } = 2;
    public double DeepestBookedK { get; init; } = 0.5;

    /// <summary>The cold of an open window counts only up to this debt, since no back-off would end it.</summary>
    public double MostAiringDebtKelvinHours { get; init; } = 1;

    /// <summary>
    /// A zone whose water is limited for a screed may lack the means to catch up. Its back-off is at least a reserve,
    /// which grows between these shares of its steady output. Without it, such a zone is colder after an outage than
    /// under a thermostat.
    /// </summary>
    public double LoadWithoutReserve { get; init; } = 0.32;
    public double LoadWithFullReserve { get; init; } = 0.64;
    public double MostReserveK { get; init; } = 0.5;

    // The band's other edges.

    /// <summary>
    /// An empty zone is planned this far above its frost limit, or by this share of its whole setback. A light room
    /// that is held at the limit swings past it, and raises the frost alarm.
    /// </summary>
    public double FrostMarginK { get; init; } = 0.3;
    public double FrostMarginShare { get; init; } = 0.15;

    /// <summary>Heat is stored up to this far below the upper limit.</summary>
    public double WarmMarginK { get; init; } = 1;

    /// <summary>
    /// With no reason to store it, heating ends this far above the setpoint, short of the supervisor's veto.
    /// </summary>
    public double SpareWarmthK { get; init; } = 0.5;

    /// <summary>The slack of the upper edge.</summary>
    public double WarmSlackK { get; init; } = 0.6;

    // The cost.

    /// <summary>
    /// Stored heat is credited with what the mass hands back, up to this share. Beyond it, the cheapest heat is free.
    /// </summary>
    public double MostHandedBackShare { get; init; } = 0.8;

    /// <summary>The extra cost of full heat over gentle heat. It makes the optimum unique.</summary>
    public double Gentleness { get; init; } = 0.02;

    /// <summary>
    /// The cost to a circuit's other zones sets in at the water that they need, and is whole this far above. With a
    /// sharper corner each holds back for the others, and all end colder and dearer.
    /// </summary>
    public double CornerK { get; init; } = 12;

    /// <summary>The circulation pump that a plan assumes where none is stated: 41.5 W at the default flow.</summary>
    public double UsualPumpWPerKgPerS { get; init; } = 527.8;

    // Actuation. A minimum pulse is the heat that the room just notices.

    /// <summary>The heat that is asked is the plan's mean over this time, so that the inlet does not saw.</summary>
    public int NowSeconds { get; init; } = 900;

    /// <summary>
    /// From this share of full output on, the plant gives all that it has, whatever the estimates say.
    /// </summary>
    public double AllShare { get; init; } = 0.98;

    /// <summary>
    /// A running plant makes up its balance within an hour, by at most this share. That saves nothing, but without it a
    /// slab gets 6 % less than is asked, which nothing would mend while the room's sensor is dead.
    /// </summary>
    public double MostTrimShare { get; init; } = 0.5;

    /// <summary>The swing that it causes, and the most full output that it takes.</summary>
    public double PulseSwingK { get; init; } = 0.35;
    public double LongestMinPulseHours { get; init; } = 2;

    /// <summary>A pulse starts at the last moment that keeps the band of these hours.</summary>
    public double IfLateHours { get; init; } = 3;

    /// <summary>That moment has come once the next step alone would take the room this far below its aim.</summary>
    public double TooLateK { get; init; } = 0.15;

    /// <summary>Where prices change, it starts as soon as the plan wants this share of the least heat.</summary>
    public double TimedShare { get; init; } = 0.2;

    /// <summary>Where one step gives more than this, a pulse waits until the room is down to its setpoint.</summary>
    public double CoarsePulses { get; init; } = 6;

    /// <summary>It starts at this debt in any case, and else only if this much heat is wanted soon.</summary>
    public double OverduePulses { get; init; } = 1;
    public double WorthwhilePulses { get; init; } = 0.5;

    /// <summary>It ends at a surplus of one minimum pulse once the room has risen by this much.</summary>
    public double AnswerK { get; init; } = 0.25;

    /// <summary>
    /// While the room cannot be seen, it also ends at this surplus if the heat is so many times the wanted one. Without
    /// that, more rooms with a dead sensor overheat in the benchmark <c>faults</c>.
    /// </summary>
    public double RunawayPulses { get; init; } = 3;
    public double RunawayShare { get; init; } = 1.5;

    /// <summary>A run that the next would soon follow delivers at least this much.</summary>
    public double LeastRunPulses { get; init; } = 2.2;

    /// <summary>Less than this share of the least heat, or of a minimum pulse an hour, is no heat.</summary>
    public double IdleShare { get; init; } = 0.1;

    /// <summary>
    /// Water colder than the emitter would draw heat out of it, so a running pump keeps this far above.
    /// </summary>
    public double LeastLeadK { get; init; } = 2;

    /// <summary>
    /// A source that gives more than it is asked is asked for this much less, to show when it obeys again.
    /// </summary>
    public double ProbeK { get; init; } = 8;

    /// <summary>
    /// An inlet that no sensor checks keeps this share of the excess of the paper's curve, which is a cool one.
    /// </summary>
    public double LikelyShareOfCurve { get; init; } = 2.0 / 3;

    // While the model learns.

    /// <summary>
    /// A model that has seen no heat yet may decide on none, where the room keeps its band for these hours.
    /// </summary>
    public double CoastingHours { get; init; } = 6;

    /// <summary>
    /// Until it is trusted, a setback is what a slab undoes in a day, since no arrival is seen further ahead.
    /// </summary>
    public double LearningSetbackK { get; init; } = 3.6;

    /// <summary>A warm-up is then paced at this rise in the emitter's reset time.</summary>
    public double LearningRiseK { get; init; } = 3;
}
