namespace BuildingControl.Core.Control.Actuation;

/// <summary>What a policy that decides in heat asks of actuation.</summary>
internal readonly record struct HeatRequest
{
    public const int SoonHours = 2;

    /// <summary>The heat wanted from now on.</summary>
    public required double NowW { get; init; }

    /// <summary>
    /// The mean heat wanted over the next <see cref="SoonHours"/>. What a pulse delivers beyond that is stored.
    /// </summary>
    public required double SoonW { get; init; }

    /// <summary>The mean heat wanted over a longer time than a pulse lasts.</summary>
    public required double LaterW { get; init; }

    /// <summary>The steady heat that would keep the band if it began only a step from now.</summary>
    public double IfLateW { get; init; }

    /// <summary>The energy that may be delivered early or late before the room notices.</summary>
    public required double MinPulseJ { get; init; }

    /// <summary>Less heat than this is cheaper in pulses.</summary>
    public double CheapestW { get; init; }

    /// <summary>The room temperature that this heat aims at, if no plan says more.</summary>
    public double? AimC { get; init; }

    /// <summary>The coolest inlet to deliver it with, if that is set.</summary>
    public double? LeastInletC { get; init; }

    /// <summary>Whether all the heat is wanted that the plant can give, however much that is.</summary>
    public bool WantsAll { get; init; }

    /// <summary>Whether the utility blocks the source, so that not even a pulse may be finished.</summary>
    public bool IsBlocked { get; init; }

    /// <summary>Whether the policy would want more if the source had it.</summary>
    public bool IsAtSourceLimit { get; init; }

    /// <summary>Whether heat costs more at another time, so that a pulse should keep to the plan's times.</summary>
    public bool IsTimed { get; init; }

    /// <summary>Whether the policy sees delivered heat, and itself asks for less after a surplus.</summary>
    public bool SeesSurplus { get; init; }

    public required DecisionReason ReasonIfOn { get; init; }

    public required DecisionReason ReasonIfOff { get; init; }

    /// <summary>The same heat for the time being.</summary>
    public static HeatRequest Steady(double heatW, double minPulseJ, DecisionReason reason) =>
        new()
        {
            NowW = heatW,
            SoonW = heatW,
            LaterW = heatW,
            MinPulseJ = minPulseJ,
            ReasonIfOn = reason,
            ReasonIfOff = reason,
        };
}
