namespace BuildingControl.Core.Control.Actuation;

/// <summary>The heat that was asked for and not delivered: the integrator that makes planned energy arrive.</summary>
internal sealed class HeatBalance
{
    /// <summary>Anti-windup: a debt or a surplus beyond these is forgotten.</summary>
    private const double MostDebtPulses = 2;
    private const double MostSurplusPulses = 4;

    /// <summary>The plant is at fault when, over this many hours, it misses the heat asked by this share.</summary>
    private const double RecentHours = 6;
    private const double MissedShare = 0.3;

    private SavedHeatBalance _state = new();

    /// <summary>Negative after a surplus.</summary>
    public double OwedJ => _state.OwedJ;

    /// <summary>Whether the heat of the MPC's last hours was roughly the heat that it asked for.</summary>
    public bool HasDelivered =>
        Math.Abs(_state.RecentDeliveredW - _state.RecentAskedW)
        <= MissedShare * Math.Max(_state.RecentAskedW, _state.RecentDeliveredW);

    /// <summary>Books the interval that has ended. One in which no heat was requested clears the balance.</summary>
    public void Book(in StepContext now, double deliveredW)
    {
        if (double.IsNaN(_state.AskedW) || now.Restarts || now.Last.Shadow)
        {
            _state.OwedJ = 0;
            _state.AskedW = double.NaN;
            return;
        }

        // A policy that sees a pulse asks for less at once, so only heat beyond what it soon wants is a surplus.
        var dueW = Math.Clamp(deliveredW, _state.AskedW, Math.Max(_state.AskedW, _state.SoonW));
        _state.OwedJ += (dueW - deliveredW) * now.Hours * TimeSpan.SecondsPerHour;
        if (now.Last.Fallback == FallbackCause.None)
        {
            _state.RecentAskedW += now.Hours / RecentHours * (_state.AskedW - _state.RecentAskedW);
            _state.RecentDeliveredW += now.Hours / RecentHours * (deliveredW - _state.RecentDeliveredW);
        }

        _state.AskedW = double.NaN;
    }

    /// <summary>Takes the request for the interval that begins.</summary>
    public void Ask(in HeatRequest request)
    {
        _state.AskedW = request.NowW;
        _state.SoonW = request.SoonW;
        _state.OwedJ = Math.Clamp(
            _state.OwedJ,
            -MostSurplusPulses * request.MinPulseJ,
            MostDebtPulses * request.MinPulseJ
        );
    }

    public void Clear() => _state.OwedJ = 0;

    public SavedHeatBalance Save() => _state.Clone();

    public void Load(SavedHeatBalance saved) => _state = saved.PlainValues();
}
