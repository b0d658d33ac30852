namespace BuildingControl.Core.Identification.Paper;

/// <summary>A column's value, some steps back.</summary>
internal readonly record struct Factor(int Column, int Lag);
