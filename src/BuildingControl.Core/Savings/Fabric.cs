namespace BuildingControl.Core.Savings;

/// <summary>What a room's twin assumes where the room's past says little.</summary>
/// <param name="LossWPerK">The lasting loss to outdoors.</param>
/// <param name="Quickness">How many times as far as in the model heat moves the room within hours.</param>
internal readonly record struct Fabric(double LossWPerK, double Quickness = 1)
{
    /// <summary>What sun, people and appliances add to a house's warmth: little, as is usual, and much.</summary>
    private const double LittleFreeWarmingK = 1;

    private const double UsualFreeWarmingK = 4;
    private const double MuchFreeWarmingK = 5;

    /// <summary>The share of the loss that a model sees once its room has been let cool and warm again.</summary>
    private const double WellSeenShare = 0.7;

    private const double MostQuickness = 4;

    /// <summary>
    /// The loss lies between what the model's weights say and what the heat balance does. The first is noisy, and the
    /// second must guess the free warming.
    /// </summary>
    public static Fabric Likely(LagModel model, EnergySignature signature)
    {
        var betweenWPerK = Math.Sqrt(ModelledWPerK(model) * signature.LossWPerK(UsualFreeWarmingK));
        return new Fabric(Math.Max(betweenWPerK, signature.LossWPerK(LittleFreeWarmingK)));
    }

    /// <summary>
    /// The lightest building that fits. A control that holds a room steady never shows how fast it would cool, and the
    /// model then takes it for heavy.
    /// </summary>
    public static Fabric Light(LagModel model, EnergySignature signature)
    {
        var seenShare = Math.Min(model.OutdoorShare, signature.LossWPerK(UsualFreeWarmingK) * KelvinPerW(model));
        return new Fabric(
            Math.Max(ModelledWPerK(model), signature.LossWPerK(MuchFreeWarmingK)),
            Math.Clamp(WellSeenShare / seenShare, 1, MostQuickness)
        );
    }

    private static double KelvinPerW(LagModel model) => model.LagWeights[..LagBank.Stages].ToArray().Sum();

    private static double ModelledWPerK(LagModel model) => model.OutdoorShare / KelvinPerW(model);
}

/// <summary>A room's mean heat, and how far it was above outdoors on average.</summary>
internal readonly record struct EnergySignature(double HeatW, double LiftK, int Steps)
{
    /// <summary>What its flow has shown of a thermostat of its own.</summary>
    public OwnThermostat Thermostat { get; init; }

    /// <summary>In milder weather, the heat says nothing of the loss.</summary>
    private const double LeastHeatedK = 2;

    /// <summary>The same with one more step.</summary>
    public EnergySignature With(double heatW, double liftK) =>
        new(HeatW + ((heatW - HeatW) / (Steps + 1)), LiftK + ((liftK - LiftK) / (Steps + 1)), Steps + 1);

    /// <summary>The loss that explains the heat, if so much of the lift came for free.</summary>
    public double LossWPerK(double freeWarmingK) => Math.Max(0, HeatW) / Math.Max(LeastHeatedK, LiftK - freeWarmingK);
}
