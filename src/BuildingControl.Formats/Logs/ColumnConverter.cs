using System.Globalization;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;
using BuildingControl.Input;

namespace BuildingControl.Formats.Logs;

/// <summary>Converts one column to its signal's unit, in place. What cannot be a reading becomes NaN.</summary>
internal sealed class ColumnConverter(string path, LogColumn column, double[] values, int[] lines, Problems problems)
{
    /// <summary>A longer column is thinned to at most this many values to find its median.</summary>
    private const int MaxSampleSize = 50_000;

    // Where no unit is stated, a median beyond these suggests that the column is in another one.
    private const double MinTypicalRoomC = -20;
    private const double MaxTypicalRoomC = 45;
    private const double MaxTypicalOutdoorC = 38;
    private const double MaxTypicalWaterC = 90;
    private const double MaxTypicalWaterFlowKgPerS = 3;

    /// <summary>Heat that never reaches this may be in kW.</summary>
    private const int MinTypicalPeakHeatW = 200;

    /// <summary>A flow meter at rest may read a little below zero: up to this share of the median flow.</summary>
    private const double FlowAtRestShare = 0.05;

    /// <summary>A zero is a lost reading if the reading before it is further away than this.</summary>
    private const double MaxJumpK = 8;

    // A few impossible values count as missing. More than both of these allow are a mistake.
    private const int AlwaysToleratedImpossible = 5;
    private const int ValuesPerToleratedImpossible = 20;

    private readonly SignalInfo _signal = column.Signal;

    private bool IsRoomTemperature => _signal.Signal is Signal.ZoneTemperature or >= Signal.Neighbour;

    public void Convert()
    {
        if (_signal.Signal == Signal.ZoneTemperature && Array.TrueForAll(values, double.IsNaN))
        {
            problems.Add(
                path,
                lines[0],
                $"\"{column.Header}\" holds no numbers. Name another column with --column {_signal.Name}=HEADER."
            );
        }

        var sample = SortedNonZeroSample();
        if (sample.Count == 0)
            return;

        var median = sample[sample.Count / 2];
        var fitsUnit = column.Unit is null ? IsTypical(median) : _signal.Allows(column.Unit.Convert(median));
        if (!fitsUnit)
        {
            ReportWrongUnit(median);
            return;
        }

        if (IsRoomTemperature)
            RemoveDropouts(median);
        if (column.Unit is { } unit)
            ConvertFrom(unit);
        if (_signal.Signal is Signal.WaterFlow or Signal.AirFlow)
            ZeroFlowsAtRest(medianFlow: column.Unit?.Convert(median) ?? median);
        RemoveImpossible();
        NoteIfLikeKilowatts(peak: sample[^1]);
    }

    private List<double> SortedNonZeroSample()
    {
        var stride = 1 + (values.Length / MaxSampleSize);
        List<double> sample = [];
        for (var i = 0; i < values.Length; i += stride)
        {
            if (!double.IsNaN(values[i]) && values[i] != 0)
                sample.Add(values[i]);
        }

        sample.Sort();
        return sample;
    }

    /// <summary>Whether a median, in the signal's own unit, is not only possible but usual in a building.</summary>
    private bool IsTypical(double median)
    {
        if (!_signal.Allows(median))
            return false;
        if (IsRoomTemperature)
            return median is > MinTypicalRoomC and < MaxTypicalRoomC;

        var headerNamesUnit = Spelling.Same(column.Header, _signal.Name);
        return _signal.Signal switch
        {
            Signal.OutdoorTemperature => median < MaxTypicalOutdoorC,
            Signal.InletTemperature or Signal.OutletTemperature => median < MaxTypicalWaterC,
            Signal.WaterFlow => median < MaxTypicalWaterFlowKgPerS || headerNamesUnit,
            _ => true,
        };
    }

    private void ReportWrongUnit(double median)
    {
        var fittingUnits = Unit.For(_signal).Where(unit => IsTypical(unit.Convert(median)));
        var suffixes = fittingUnits.Select(unit => $":{unit.Name}").DefaultIfEmpty(":UNIT").ToList();
        var otherSuffixes = string.Join(", ", suffixes.Skip(1));
        var alternatives = suffixes.Count > 1 ? $" (or {otherSuffixes})" : "";
        var unitName = column.Unit?.Name ?? _signal.Unit;
        problems.Add(
            path,
            lines[Array.IndexOf(values, median)],
            $"\"{column.Header}\" is typically {Show(median)}, which {_signal.Name} cannot well be in {unitName}. "
                + $"State its unit: --column \"{_signal.Name}={column.Header}{suffixes[0]}\"{alternatives}."
        );
    }

    /// <summary>
    /// Some loggers write 0 for a lost reading. A room that truly cools to zero gets there by degrees.
    /// </summary>
    private void RemoveDropouts(double median)
    {
        var dropouts = new Tally();
        var lastReading = median;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] == 0 && Math.Abs(lastReading) > MaxJumpK)
            {
                dropouts.Add(lines[i]);
                values[i] = double.NaN;
            }

            if (!double.IsNaN(values[i]))
                lastReading = values[i];
        }

        dropouts.Report(problems.Notes, $"sudden zeros under \"{column.Header}\" count as lost readings");
    }

    private void ConvertFrom(Unit unit)
    {
        for (var i = 0; i < values.Length; i++)
            values[i] = unit.Convert(values[i]);
    }

    private void ZeroFlowsAtRest(double medianFlow)
    {
        var lowestAtRest = -FlowAtRestShare * Math.Abs(medianFlow);
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] < 0 && values[i] > lowestAtRest)
                values[i] = 0;
        }
    }

    private void RemoveImpossible()
    {
        var impossible = new Tally();
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]) || _signal.Allows(values[i]))
                continue;

            impossible.Add(lines[i], Show(values[i]));
            values[i] = double.NaN;
        }

        var description = $"values under \"{column.Header}\", such as {impossible.FirstText}";
        if (impossible.Count > Math.Max(AlwaysToleratedImpossible, values.Length / ValuesPerToleratedImpossible))
        {
            problems.Add(
                path,
                impossible.FirstLine,
                $"{impossible.Count} {description}, are impossible in {_signal.Unit}. "
                    + $"Correct them, or state the unit: --column \"{_signal.Name}={column.Header}:UNIT\"."
            );
        }

        impossible.Report(problems.Notes, $"{description} {_signal.Unit}, are impossible and count as missing");
    }

    private void NoteIfLikeKilowatts(double peak)
    {
        if (_signal.Signal == Signal.Heat && column.Unit is null && peak < MinTypicalPeakHeatW)
        {
            problems.Notes.Add(
                $"\"{column.Header}\" never passes {MinTypicalPeakHeatW} W. If it is in kW, add :kW to its --column."
            );
        }
    }

    private static string Show(double value) => value.ToString("G5", CultureInfo.InvariantCulture);
}
