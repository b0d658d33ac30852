using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Actuation;

/// <summary>The heat that was asked for and not delivered: the integrator that makes planned energy arrive.</summary>
internal sealed class HeatBalance
{
    /// <summary>Anti-windup: a debt or a surplus beyond these is forgotten.</summary>
    private const double MostDebtRipples = 2;
    private const double MostSurplusRipples = 4;

    /// <summary>The plant is at fault when, over this many hours, it misses the heat asked by this share.</summary>
    private const double RecentHours = 6;
    private const double MissedShare = 0.3;

    private double _owedJ;
    private double _askedW = double.NaN;
    private double _soonW;
    private double _recentAskedW;
    private double _recentDeliveredW;

    /// <summary>Negative after a surplus.</summary>
    public double OwedJ => _owedJ;

    /// <summary>Whether the heat of the MPC's last hours was roughly the heat that it asked for.</summary>
    public bool HasDelivered =>
        Math.Abs(_recentDeliveredW - _recentAskedW) <= MissedShare * Math.Max(_recentAskedW, _recentDeliveredW);

    /// <summary>Books the interval that has ended. One in which no heat was requested clears the balance.</summary>
    public void Book(in Situation now, double deliveredW)
    {
        if (double.IsNaN(_askedW) || now.Restarts)
        {
            _owedJ = 0;
            _askedW = double.NaN;
            return;
        }

        // A policy that sees a pulse asks for less at once, so only heat beyond what it soon wants is a surplus.
        var dueW = Math.Clamp(deliveredW, _askedW, Math.Max(_askedW, _soonW));
        _owedJ += (dueW - deliveredW) * now.Hours * TimeSpan.SecondsPerHour;
        if (now.Last.Fallback == FallbackCause.None)
        {
            _recentAskedW += now.Hours / RecentHours * (_askedW - _recentAskedW);
            _recentDeliveredW += now.Hours / RecentHours * (deliveredW - _recentDeliveredW);
        }

        _askedW = double.NaN;
    }

    /// <summary>Takes the request for the interval that begins.</summary>
    public void Ask(in HeatRequest request)
    {
        _askedW = request.NowW;
        _soonW = request.SoonW;
        _owedJ = Math.Clamp(_owedJ, -MostSurplusRipples * request.RippleJ, MostDebtRipples * request.RippleJ);
    }

    public void Clear() => _owedJ = 0;

    public SavedHeatBalance Save() =>
        new()
        {
            OwedJ = _owedJ,
            AskedW = _askedW,
            SoonW = _soonW,
            RecentAskedW = _recentAskedW,
            RecentDeliveredW = _recentDeliveredW,
        };

    public void Load(SavedHeatBalance saved)
    {
        _owedJ = saved.OwedJ;
        _askedW = saved.AskedW;
        _soonW = saved.SoonW;
        _recentAskedW = saved.RecentAskedW;
        _recentDeliveredW = saved.RecentDeliveredW;
    }
}
