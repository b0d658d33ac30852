namespace BuildingControl.Reports.Tables;

/// <summary>A table of text, for the terminal and the reports alike. The first column names the row.</summary>
internal sealed record Grid(
    string Title,
    IReadOnlyList<string> Headers,
    IReadOnlyList<string[]> Rows,
    bool HoldsNumbers = true
);
