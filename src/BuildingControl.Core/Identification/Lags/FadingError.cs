using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>
/// The part of the model's offset that will pass, such as the warmth of a crowd that no sensor reports. It is a share
/// of the offset's departure from its mean of the last hours, and that share is fitted to what became of it before.
/// </summary>
internal sealed class FadingError(int stepSeconds)
{
    private const double MeanHours = 6;
    private const double FadeHours = 3;

    /// <summary>Every hour, the departure is noted, and judged this many hours later.</summary>
    private const int JudgedHours = 5;

    private const double MemoryHours = 120 * TimeSpan.HoursPerDay;

    /// <summary>The share starts at zero, as firmly as this much squared departure would hold it.</summary>
    private const double PriorK2 = 0.25;

    /// <summary>What a fitted share counts for once it is imported.</summary>
    private const double ImportedK2 = 10 * PriorK2;

    private const double MostCountedK = 2;

    /// <summary>
    /// A departure of this many usual ones counts half: far beyond them, something lasting has changed.
    /// </summary>
    private const double HalvingDepartures = 3;

    private const double UsualHours = 7 * TimeSpan.HoursPerDay;
    private const double LeastUsualK2 = 0.05 * 0.05;

    /// <summary>Disturbances change with the season, so the forecast is the mean of the fit and of no fading.</summary>
    private const double BelievedShare = 0.5;

    private readonly int _stepsPerHour = StepCount.In(hours: 1, stepSeconds);

    /// <summary>A ring of the last hours' notes. The offset is NaN where none was taken.</summary>
    private readonly double[] _notedOffsetsK = [.. Enumerable.Repeat(double.NaN, JudgedHours)];
    private readonly double[] _notedDeparturesK = new double[JudgedHours];

    private long _steps;
    private double _meanK = double.NaN;
    private double _fadedK2;
    private double _departedK2;
    private double _share;
    private double _usualK2;

    public double Share => _share;

    /// <summary>What is left of a fading error after one step.</summary>
    public double KeptPerStep { get; } = Kept((double)stepSeconds / TimeSpan.SecondsPerHour);

    private double StepHours => (double)stepSeconds / TimeSpan.SecondsPerHour;

    /// <summary>What is left of a fading error after so long.</summary>
    public static double Kept(double hours) => Math.Exp(-hours / FadeHours);

    /// <summary>The part of this offset that is expected to fade.</summary>
    public double OfK(double offsetK) => double.IsNaN(_meanK) ? 0 : _share * PassingK(offsetK);

    public void Observe(double offsetK, bool learn)
    {
        var meanGain = 1 - Math.Exp(-StepHours / MeanHours);
        _meanK = double.IsNaN(_meanK) ? offsetK : double.Lerp(_meanK, offsetK, meanGain);
        _steps++;
        var usualRate = Math.Max(1.0 / _steps, StepHours / UsualHours);
        _usualK2 = double.Lerp(_usualK2, Math.Pow(offsetK - _meanK, 2), usualRate);
        if (_steps % _stepsPerHour != 0)
            return;

        var note = _steps / _stepsPerHour % JudgedHours;
        if (learn && !double.IsNaN(_notedOffsetsK[note]))
            Learn(departureK: _notedDeparturesK[note], fadedK: _notedOffsetsK[note] - offsetK);
        _notedOffsetsK[note] = learn ? offsetK : double.NaN;
        _notedDeparturesK[note] = PassingK(offsetK);
    }

    /// <summary>Follows a change in the model's level.</summary>
    public void Shift(double kelvin)
    {
        _meanK += kelvin;
        foreach (ref var offsetK in _notedOffsetsK.AsSpan())
            offsetK += kelvin;
    }

    public void Interrupt()
    {
        _meanK = double.NaN;
        Array.Fill(_notedOffsetsK, double.NaN);
    }

    public void Import(double share)
    {
        Interrupt();
        _share = share;
        _departedK2 = share > 0 ? ImportedK2 : 0;
        _fadedK2 = share / BelievedShare * (_departedK2 + PriorK2);
    }

    public SavedFadingError Save() =>
        new()
        {
            NotedOffsetsK = { _notedOffsetsK },
            NotedDeparturesK = { _notedDeparturesK },
            Steps = _steps,
            MeanK = _meanK,
            FadedK2 = _fadedK2,
            DepartedK2 = _departedK2,
            Share = _share,
            UsualK2 = _usualK2,
        };

    public void Load(SavedFadingError saved)
    {
        saved.NotedOffsetsK.LoadInto(_notedOffsetsK);
        saved.NotedDeparturesK.LoadInto(_notedDeparturesK);
        _steps = saved.Steps;
        _meanK = saved.MeanK;
        _fadedK2 = saved.FadedK2;
        _departedK2 = saved.DepartedK2;
        _share = saved.Share;
        _usualK2 = saved.UsualK2;
    }

    private double PassingK(double offsetK)
    {
        var departureK = offsetK - _meanK;
        var halvingK2 = HalvingDepartures * HalvingDepartures * (_usualK2 + LeastUsualK2);
        return departureK / (1 + (departureK * departureK / halvingK2));
    }

    /// <summary>Least squares for the share: what faded, over what would have if all of the departure did.</summary>
    private void Learn(double departureK, double fadedK)
    {
        const double Remembered = 1 - (1 / MemoryHours);
        var expectedK = (1 - Kept(JudgedHours)) * Math.Clamp(departureK, -MostCountedK, MostCountedK);
        _fadedK2 = (Remembered * _fadedK2) + (expectedK * Math.Clamp(fadedK, -MostCountedK, MostCountedK));
        _departedK2 = (Remembered * _departedK2) + (expectedK * expectedK);
        _share = Math.Clamp(BelievedShare * _fadedK2 / (_departedK2 + PriorK2), 0, 1);
    }
}
