using BuildingControl.Core.Signals;
using BuildingControl.Formats.TimeSeries;

namespace BuildingControl.Formats.Logs;

/// <summary>A column that holds a signal. The unit is null where neither the file nor the user states one.</summary>
internal sealed record LogColumn(SignalInfo Signal, int Index, string Header, Unit? Unit);

/// <summary>Where a log's data begin, and which column holds what.</summary>
internal sealed record LogLayout(int FirstDataLine, TimeColumn Time, int? ZoneColumn, IReadOnlyList<LogColumn> Columns);
