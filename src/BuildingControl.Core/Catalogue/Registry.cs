namespace BuildingControl.Core.Catalogue;

/// <summary>
/// The policies, models and actuators, by the names that settings give them. Flags, scenarios and the API accept
/// whatever is listed here.
/// </summary>
internal static class Registry
{
    private static readonly OrderedDictionary<string, PolicyEntry> PolicyEntries = new()
    {
        [ControllerNames.Presence] = new(_ => new PresencePolicy()),
        [ControllerNames.Thermostat] = new(_ => ThermostatPolicy.Instance),
        [ControllerNames.MpcLrm] = new(_ => new PaperPolicy(), ModelNames.Lrm, [ModelNames.Lrm]),
        [ControllerNames.MpcNrm] = new(_ => new PaperPolicy(), ModelNames.NrmMedium, ModelNames.Paper),
        [ControllerNames.Mpc] = new(Economic, ModelNames.Default, [ModelNames.Default]),
        [ControllerNames.Timer] = new(parts => new TimerPolicy(parts.Start)),
        [ControllerNames.Steady] = new(Steady),
    };

    private static readonly OrderedDictionary<string, Func<ModelShape, ThermalModel>> ModelEntries = new()
    {
        [ModelNames.Lrm] = shape => new PaperModel(shape),
        [ModelNames.NrmFull] = shape => new PaperModel(shape),
        [ModelNames.NrmMedium] = shape => new PaperModel(shape),
        [ModelNames.NrmLimited] = shape => new PaperModel(shape),
        [ModelNames.Default] = shape => new LagModel(shape),
    };

    private static readonly OrderedDictionary<string, Func<IActuator>> ActuatorEntries = new()
    {
        [ZoneSettings.DefaultActuator] = () => new ValveAndInlet(),
        ["curve-offset"] = () => new ValveAndInlet(new CurveOffset()),
        ["sg-ready"] = () => new ValveAndInlet(new SgReady()),
    };

    public static IReadOnlyList<string> Controllers => PolicyEntries.Keys;

    public static IReadOnlyList<string> Models => ModelEntries.Keys;

    /// <summary>Whether it plans, and so needs a trusted model.</summary>
    public static bool IsMpc(string controller) =>
        PolicyEntries.GetValueOrDefault(controller)?.AllowedModels is not null;

    public static IPolicy CreatePolicy(string name, PolicyParts parts) => PolicyEntries[name].Create(parts);

    /// <summary>A model that has learned nothing yet.</summary>
    public static ThermalModel CreateModel(ModelShape shape) => ModelEntries[shape.Name](shape);

    public static IActuator CreateActuator(string name) => ActuatorEntries[name]();

    /// <summary>Every mistake in a zone's settings, its names among them.</summary>
    public static List<Violation> FindViolations(ZoneSettings settings)
    {
        var source = CircuitSettings.Of(settings);
        List<Violation> violations =
        [
            .. FindActuatorMisfits(source),
            .. FindUnknownNames(settings),
            .. SettingsCheck.FindViolations(settings),
        ];
        if (violations.Count == 0 && FindTooHotCurve(source, [settings]) is { } tooHot)
            violations.Add(tooHot);
        return violations;
    }

    /// <summary>
    /// No command could protect a zone from a source that is too hot at its lowest setting. The settings must be sound.
    /// </summary>
    public static Violation? FindTooHotCurve(CircuitSettings source, IEnumerable<ZoneSettings> zones)
    {
        if (source.SourceCurve.Count == 0)
            return null;

        var limitC = zones.Min(zone => (zone.ProtectScreed ? zone.ForScreed() : zone).MaxInletTemperatureC);
        var scale = CreateActuator(source.Actuator).Input.Scale(source.Join([.. zones])[0]);
        var leastC = source.SourceCurve.Max(point => point.InletTemperatureC) + scale.Least;
        if (leastC <= limitC)
            return null;

        return new Violation(
            "source_curve",
            FormattableString.Invariant($"gives {leastC} °C even at its lowest setting, but the limit is {limitC} °C. ")
                + "Lower the source's curve. If no floor gets that water, state each emitter and its hottest inlet"
        );
    }

    /// <summary>Every mistake in a circuit's settings.</summary>
    public static List<Violation> FindViolations(CircuitSettings source) =>
        [.. FindActuatorMisfits(source), .. SourceCheck.FindViolations(source)];

    private static IEnumerable<Violation> FindActuatorMisfits(CircuitSettings source)
    {
        const string OnlyOnOwnCurve = "is for a source on its own curve. Set actuator to curve-offset or sg-ready";
        if (!ActuatorEntries.TryGetValue(source.Actuator ?? "", out var create))
        {
            yield return new Violation("actuator", $"must be {string.Join(" or ", ActuatorEntries.Keys)}");
            yield break;
        }

        var input = create().Input;
        if (input.HasOwnCurve && source.SourceCurve.Count == 0)
        {
            yield return new Violation(
                "source_curve",
                $"is missing. {source.Actuator} needs the source's own curve, "
                    + "as points of outdoor_temperature_c and inlet_temperature_c"
            );
        }
        if (!input.HasOwnCurve && source.SourceCurve.Count > 0)
            yield return new Violation("source_curve", OnlyOnOwnCurve);
        if (!input.HasOwnCurve && source.MaxCurveOffsetK != ZoneSettings.DefaultMaxCurveOffsetK)
            yield return new Violation("max_curve_offset_k", OnlyOnOwnCurve);
        if (input.StopsByBlocks && source.InletResolutionK != 0)
            yield return new Violation("inlet_resolution_k", $"means nothing under {source.Actuator}. Leave it out");
        else if (input.HasOwnCurve && source.InletResolutionK > source.MaxCurveOffsetK)
            yield return new Violation("inlet_resolution_k", "allows no offset. Keep it within max_curve_offset_k");
    }

    private static IEnumerable<Violation> FindUnknownNames(ZoneSettings settings)
    {
        if (!PolicyEntries.TryGetValue(settings.Controller ?? "", out var policy))
        {
            yield return new Violation("controller", $"must be one of {string.Join(", ", Controllers)}");
            yield break;
        }

        var allowedModels = policy.AllowedModels ?? Models;
        if (settings.Model is { } model && !allowedModels.Contains(model))
        {
            var choices = string.Join(" or ", allowedModels);
            yield return new Violation("model", $"must be {choices} under {settings.Controller}, or left out");
        }
    }

    private static EconomicPolicy Economic(PolicyParts parts) =>
        new(parts.Actuator, parts.Cold, whileLearning: new LearningPolicy(Steady(parts)));

    private static SteadyPolicy Steady(PolicyParts parts) => new(parts.Start, parts.Trim);

    extension(ZoneSettings settings)
    {
        public string ModelName =>
            settings.Model ?? PolicyEntries.GetValueOrDefault(settings.Controller)?.OwnModel ?? ModelNames.Default;
    }

    /// <param name="Create">Makes the policy for a zone.</param>
    /// <param name="OwnModel">
    /// A thermostat learns the default model too, and so is ready for a change to <c>mpc</c>.
    /// </param>
    /// <param name="AllowedModels">Those that it can control with, or null if it reads none.</param>
    private sealed record PolicyEntry(
        Func<PolicyParts, IPolicy> Create,
        string OwnModel = ModelNames.Default,
        IReadOnlyList<string>? AllowedModels = null
    );
}
