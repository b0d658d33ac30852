namespace BuildingControl.Core.Planning.Economic;

/// <summary>
/// The model as the plan uses it. It is linear in heat, so the room's temperature is a free response and a sum of step
/// responses. So is the emitter's temperature, which the inlet must exceed. One for each thread.
/// </summary>
internal sealed class Responses
{
    /// <summary>Keeps the weights finite for a model in which heat does nothing.</summary>
    private const double LeastKPerW = 1e-12;

    [ThreadStatic]
    private static Responses? _current;

    private readonly Scratch<double> _freeC = new();
    private readonly Scratch<double> _kelvinPerW = new();
    private readonly Scratch<double> _emitterKPerW = new();
    private int _steps;
    private int _stepSeconds;
    private double _warmthK;

    public static Responses ForThisThread => _current ??= new Responses();

    /// <summary>The room's temperature after each step, without any more heat.</summary>
    public ReadOnlySpan<double> FreeC => _freeC.Take(_steps);

    /// <summary>The room's warming from one watt after 0, 1, 2 and more steps.</summary>
    public ReadOnlySpan<double> KelvinPerW => _kelvinPerW.Take(_steps + 1);

    /// <summary>The same for the emitter.</summary>
    public ReadOnlySpan<double> EmitterKPerW => _emitterKPerW.Take(_steps + 1);

    /// <summary>The room's warming from one watt after a day.</summary>
    public double DayKPerW => Math.Max(LeastKPerW, KelvinPerW[Horizon.Steps(_stepSeconds)]);

    /// <summary>What a watt adds in an hour, at the steepest rise of the step response.</summary>
    public double SteepestKPerWh { get; private set; }

    /// <inheritdoc cref="LagModel.OutdoorShare"/>
    public double OutdoorShare { get; private set; }

    /// <summary>Takes the responses to heat, which tell how far ahead it is worth looking.</summary>
    public void TakeHeat(LagModel model, int steps)
    {
        _steps = steps;
        _stepSeconds = model.Shape.StepSeconds;
        var kelvinPerW = _kelvinPerW.Take(steps + 1);
        model.StepResponse(kelvinPerW);

        var emitterKPerW = _emitterKPerW.Take(steps + 1);
        kelvinPerW.CopyTo(emitterKPerW);
        model.Emitter.AddStepResponse(emitterKPerW[1..]);
        _warmthK = model.Emitter.PresentWarmthK;
        OutdoorShare = model.OutdoorShare;

        var steepestKPerW = LeastKPerW;
        for (var k = Horizon.Steps(_stepSeconds); k > 0; k--)
            steepestKPerW = double.MaxNative(steepestKPerW, kelvinPerW[k] - kelvinPerW[k - 1]);

        SteepestKPerWh = steepestKPerW * TimeSpan.SecondsPerHour / _stepSeconds;
    }

    public void TakeFree(LagModel model, Outlook outlook) => model.FreeResponse(outlook, _freeC.Take(_steps));

    /// <summary>What is left of a pulse's warming after the last step, as a share of its peak.</summary>
    public double LastingShare() =>
        (KelvinPerW[^1] - KelvinPerW[^2]) * TimeSpan.SecondsPerHour / _stepSeconds / SteepestKPerWh;

    /// <summary>
    /// The emitter's temperature after so many steps without heat. Its warmth fades as it would build up.
    /// </summary>
    public double FreeEmitterC(int steps)
    {
        var builtUpShare = (EmitterKPerW[steps] - KelvinPerW[steps]) / (EmitterKPerW[^1] - KelvinPerW[^1] + LeastKPerW);
        return FreeC[steps - 1] + (_warmthK * (1 - builtUpShare));
    }

    /// <summary>
    /// The steady heat that would keep the lower edge of the coming steps if it began a step from now. It is infinite
    /// if the room would by then be more than <paramref name="tooLateK"/> below that edge.
    /// </summary>
    public double HeatIfLateW(ReadOnlySpan<double> lowerC, double tooLateK)
    {
        var freeC = FreeC;
        if (lowerC[0] - freeC[0] > tooLateK)
            return double.PositiveInfinity;

        var kelvinPerW = KelvinPerW;
        var heatW = 0.0;
        for (var k = 1; k < lowerC.Length; k++)
        {
            var lackK = lowerC[k] - freeC[k];
            if (lackK > heatW * kelvinPerW[k])
                heatW = lackK / kelvinPerW[k];
        }

        return heatW;
    }
}
