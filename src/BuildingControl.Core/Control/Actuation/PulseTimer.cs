using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// When the valve opens and shuts. Energies count in ripples, the energy that the room just notices, so a radiator
/// gets pulses of minutes and a slab of hours.
/// </summary>
internal sealed class PulseTimer
{
    private const double HourSeconds = TimeSpan.SecondsPerHour;

    /// <summary>A start is overdue at this debt.</summary>
    private const double OverdueRipples = 1;

    /// <summary>A start must be followed by at least this much heat in the next two hours.</summary>
    private const double WorthwhileRipples = 0.5;

    /// <summary>A pulse ends at a surplus of one ripple once the room has risen by this much.</summary>
    private const double AnswerK = 0.25;

    /// <summary>
    /// A room that is slow to answer gets this surplus, over at least the time that a slow valve takes. That is just
    /// under half an hour, so that steps which add up to 30 minutes reach it despite rounding.
    /// </summary>
    private const double PlentyRipples = 2;
    private const double PlentyHours = 0.49;

    /// <summary>
    /// At this surplus, heat that is this many times the wanted one is too much whatever the estimates say.
    /// </summary>
    private const double RunawayRipples = 3;
    private const double RunawayShare = 1.5;

    /// <summary>Less than this share of the least heat, or of a ripple an hour, is no heat.</summary>
    private const double IdleShare = 0.1;

    /// <summary>A run that the next would soon follow delivers at least this much.</summary>
    private const double LeastRunRipples = 2.2;

    /// <summary>Where prices change, a pulse starts as soon as the plan wants this share of the least heat.</summary>
    private const double TimedShare = 0.2;

    private double _runHours;
    private double _runJ;
    private double _runLowestC;
    private double _deliveredW;

    /// <summary>Follows the valve, whoever moves it.</summary>
    public void Observe(in Situation now, double deliveredW)
    {
        _deliveredW = deliveredW;
        _runHours = now.WasOn ? _runHours + now.Hours : 0;
        _runJ = now.WasOn ? _runJ + (Math.Max(0, deliveredW) * now.Hours * HourSeconds) : 0;
        _runLowestC = now.WasOn ? Math.Min(_runLowestC, now.ZoneC) : now.ZoneC;
    }

    /// <summary>Whether the valve is open in the interval that begins.</summary>
    /// <param name="request">What is wanted.</param>
    /// <param name="now">The step.</param>
    /// <param name="owedJ">What was asked for and not delivered.</param>
    /// <param name="leastW">The least heat that the plant gives while it runs.</param>
    public bool Runs(in HeatRequest request, in Situation now, double owedJ, double leastW)
    {
        if (now.WasOn)
            return !Stops(request, now, surplusRipples: -owedJ / request.RippleJ, leastW);
        return Starts(request, debtRipples: owedJ / request.RippleJ, leastW);
    }

    public SavedPulseTimer Save() =>
        new()
        {
            RunHours = _runHours,
            RunJ = _runJ,
            RunLowestC = _runLowestC,
        };

    public void Load(SavedPulseTimer saved)
    {
        _runHours = saved.RunHours;
        _runJ = saved.RunJ;
        _runLowestC = saved.RunLowestC;
    }

    private static bool Starts(in HeatRequest request, double debtRipples, double leastW)
    {
        var comingRipples = debtRipples + (HeatRequest.SoonHours * HourSeconds * request.SoonW / request.RippleJ);
        var canRunSteadily = request.NowW >= leastW;
        var isLastMoment = request.NowW > 0 && request.IfLateW > leastW;
        var isItsTime = request.IsTimed && request.NowW > TimedShare * leastW;
        var isOverdue = debtRipples >= OverdueRipples;
        var isWorthwhile = comingRipples > WorthwhileRipples;
        return isOverdue || (isWorthwhile && (canRunSteadily || isLastMoment || isItsTime));
    }

    private bool Stops(in HeatRequest request, in Situation now, double surplusRipples, double leastW)
    {
        var shortestHours = EmitterTraits.Of(now.Zone.Emitter).ShortestPulseMinutes / TimeSpan.MinutesPerHour;
        var halfStepHours = now.Zone.StepSeconds / HourSeconds / 2;
        if (_runHours + halfStepHours < shortestHours)
            return false;

        return HasOverfed(request, now, surplusRipples, leastW) || IsNoLongerWanted(request, leastW);
    }

    /// <summary>The plant gives more than is wanted, and has done so for a whole pulse.</summary>
    private bool HasOverfed(in HeatRequest request, in Situation now, double surplusRipples, double leastW)
    {
        // A policy that cannot see the room has no answer to wait for.
        var hasRisen = now.ZoneC - _runLowestC >= AnswerK;
        var roomHasAnswered = surplusRipples >= 1 && (hasRisen || !request.SeesSurplus);
        var hasStoredPlenty = surplusRipples >= PlentyRipples && _runHours >= PlentyHours;
        var runsAway = surplusRipples >= RunawayRipples && _deliveredW > RunawayShare * request.NowW;
        var givesTooMuch = request.NowW < leastW || runsAway;
        return givesTooMuch && (roomHasAnswered || hasStoredPlenty);
    }

    private bool IsNoLongerWanted(in HeatRequest request, double leastW)
    {
        var idleW = IdleShare * Math.Min(leastW, request.RippleJ / HourSeconds);
        var isWanted = request.NowW >= idleW || (request.SoonW >= idleW && !request.IsTimed);
        var longPauseFollows = request.LaterW < idleW;
        var wasWorthItsStart = _runJ >= LeastRunRipples * request.RippleJ;
        return !isWanted && (longPauseFollows || wasWorthItsStart);
    }
}
