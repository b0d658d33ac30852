namespace BuildingControl.Formats.Weather;

/// <summary>The direction of the sun, as a unit vector.</summary>
internal readonly record struct Sun(double East, double North, double Up)
{
    private const double GroundReflectance = 0.2;

    public static Sun At(Site site, DateTime standardTime)
    {
        var year = 2 * Math.PI * (standardTime.DayOfYear - 81) / 365;
        var declination = double.DegreesToRadians(23.45) * Math.Sin(year);
        var equationOfTimeHours = ((9.87 * Math.Sin(2 * year)) - (7.53 * Math.Cos(year)) - (1.5 * Math.Sin(year))) / 60;
        var solarHours =
            standardTime.TimeOfDay.TotalHours
            + (site.LongitudeDegrees / 15)
            - site.UtcOffset.TotalHours
            + equationOfTimeHours;
        var (sinHour, cosHour) = Math.SinCos(double.DegreesToRadians(15 * (solarHours - 12)));
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(site.LatitudeDegrees));
        var (sinDeclination, cosDeclination) = Math.SinCos(declination);
        return new(
            -cosDeclination * sinHour,
            (sinDeclination * cosLatitude) - (cosDeclination * sinLatitude * cosHour),
            (sinDeclination * sinLatitude) + (cosDeclination * cosLatitude * cosHour)
        );
    }

    /// <summary>Sunshine on a wall that faces the given way, with an evenly bright sky.</summary>
    public double OnWallWPerM2(WeatherHour weather, double facingEast, double facingNorth) =>
        (Up > 0 ? weather.DirectNormalWPerM2 * Math.Max(0, (East * facingEast) + (North * facingNorth)) : 0)
        + (0.5 * (weather.DiffuseWPerM2 + (GroundReflectance * weather.GlobalWPerM2)));
}
