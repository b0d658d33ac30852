namespace BuildingControl.Formats.TimeSeries;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}
