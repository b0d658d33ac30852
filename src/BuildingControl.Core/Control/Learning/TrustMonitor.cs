using BuildingControl.Core.Identification;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Control.Learning;

/// <summary>
/// Puts the model on trial. Every hour it commits, with the parameters it has then, to predictions 1 and 5 hours
/// ahead. It is trusted once those beat "no change" or are small anyway, and no longer when they are far from both.
/// </summary>
internal sealed class TrustMonitor(int stepSeconds)
{
    private const int Slots = ThermalModel.TrialSlots;
    private const int TrialsToProve = 24;
    private const int TrialsToProveAgain = 8;
    private const int TrialsRemembered = 36;
    private const int TrialsRememberedUntrusted = 8;
    private const double ShareToGain = 1,
        SmallErrorK = 0.35;
    private const double ShareToLose = 1.5,
        LargeErrorK = 0.8;

    private readonly int _stepsPerTrial = StepCount.In(hours: 1, stepSeconds);
    private readonly double[] _startC = [.. Enumerable.Repeat(double.NaN, Slots)];
    private long _steps;
    private int _shortTrials;
    private int _longTrials;
    private double _shortErrorK2;
    private double _longErrorK2;
    private double _noChangeErrorK2;
    private bool _trusted;
    private bool _everTrusted;

    public bool IsTrusted => _trusted;

    public bool WasEverTrusted => _everTrusted;

    public double? Rmse1hK => _shortTrials == 0 ? null : Math.Sqrt(_shortErrorK2);

    public double? Rmse5hK => _longTrials == 0 ? null : Math.Sqrt(_longErrorK2);

    public double? NoChangeRmse5hK => _longTrials == 0 ? null : Math.Sqrt(_noChangeErrorK2);

    /// <summary>Takes a step that the model has just observed. Returns the error of a 1-hour prediction that fell due.</summary>
    public double? Observe(ThermalModel model, double zoneC, bool clean, double resolutionK)
    {
        if (++_steps % _stepsPerTrial != 0)
            return null;

        var slot = (int)(_steps / _stepsPerTrial % Slots);
        var last = (slot + Slots - 1) % Slots;
        double? shortErrorK = null;
        if (clean && !double.IsNaN(_startC[last]) && model.TrialErrorK(last) is var errorK && double.IsFinite(errorK))
        {
            _shortTrials = Math.Min(_shortTrials + 1, TrialsRemembered);
            _shortErrorK2 += ((errorK * errorK) - _shortErrorK2) / _shortTrials;
            shortErrorK = errorK;
        }

        if (
            clean
            && !double.IsNaN(_startC[slot])
            && model.TrialErrorK(slot) is var longErrorK
            && double.IsFinite(longErrorK)
        )
        {
            Judge(longErrorK, zoneC - _startC[slot], model.IsTrained, resolutionK);
        }

        _startC[slot] = clean ? zoneC : double.NaN;
        model.BeginTrial(slot);
        return shortErrorK;
    }

    /// <summary>Withdraws trust until the model has passed some new trials.</summary>
    public void Revoke()
    {
        _trusted = false;
        _longTrials = Math.Min(_longTrials, TrialsToProve - TrialsToProveAgain);
    }

    /// <summary>Drops the open trials.</summary>
    public void Interrupt() => Array.Fill(_startC, double.NaN);

    public void Transfer(StateArchive archive)
    {
        archive.Values<double>(_startC);
        archive.Value(ref _steps);
        archive.Value(ref _shortTrials);
        archive.Value(ref _longTrials);
        archive.Value(ref _shortErrorK2);
        archive.Value(ref _longErrorK2);
        archive.Value(ref _noChangeErrorK2);
        archive.Value(ref _trusted);
        archive.Value(ref _everTrusted);
    }

    private void Judge(double errorK, double changeK, bool trained, double resolutionK)
    {
        // An untrained model's errors say little about the one it will become, so they are forgotten faster.
        _longTrials = Math.Min(_longTrials + 1, TrialsRemembered);
        var rate = _trusted ? 1.0 / _longTrials : Math.Max(1.0 / _longTrials, 1.0 / TrialsRememberedUntrusted);
        _longErrorK2 += rate * (Math.Min(errorK * errorK, 9) - _longErrorK2);
        _noChangeErrorK2 += rate * (Math.Min(changeK * changeK, 9) - _noChangeErrorK2);

        var (modelK, noChangeK) = (Math.Sqrt(_longErrorK2), Math.Sqrt(_noChangeErrorK2));
        _trusted = _trusted
            ? modelK < Math.Max(ShareToLose * noChangeK, LargeErrorK + resolutionK)
            : trained
                && _longTrials >= TrialsToProve
                && modelK < Math.Max(ShareToGain * noChangeK, SmallErrorK + resolutionK);
        _everTrusted |= _trusted;
    }
}
