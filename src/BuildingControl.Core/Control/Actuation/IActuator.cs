namespace BuildingControl.Core.Control.Actuation;

/// <summary>One kind of plant. It states its limits to the plan, and turns the plan's heat into commands.</summary>
internal interface IActuator
{
    /// <summary>Whether the heat of the last hours was roughly the heat that was asked for.</summary>
    bool HasDelivered { get; }

    /// <summary>What its source takes.</summary>
    ISourceInput Input => InletSetpoint.Instance;

    HeatLimits Limits(in StepContext now, ZoneLearner learner);

    /// <summary>Books the interval that has ended, whoever decided it.</summary>
    void Observe(in StepContext now, double deliveredW);

    /// <summary>The inlet at which an open valve gives the heat. It changes nothing.</summary>
    double NeededInletC(in HeatRequest request, in StepContext now, ZoneLearner learner);

    /// <summary>
    /// Decides flow and inlet, or only the flow where a circuit gives <paramref name="sharedInletC"/>.
    /// </summary>
    Command Deliver(in HeatRequest request, in StepContext now, ZoneLearner learner, double? sharedInletC);

    SavedActuator Save();

    void Load(SavedActuator saved);
}
