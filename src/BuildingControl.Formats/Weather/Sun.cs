namespace BuildingControl.Formats.Weather;

/// <summary>The direction of the sun, as a unit vector.</summary>
internal readonly record struct Sun(double East, double North, double Up)
{
    private const int DaysPerYear = 365;
    private const int MarchEquinoxDayOfYear = 81;
    private const double AxialTiltDegrees = 23.45;
    private const double RotationDegreesPerHour = 15;
    private const double NoonHours = 12;
    private const double GroundReflectance = 0.2;

    /// <summary>A wall sees half of the sky and half of the ground.</summary>
    private const double WallViewFactor = 0.5;

    public static Sun At(Site site, DateTime standardTime)
    {
        var yearAngle = 2 * Math.PI * (standardTime.DayOfYear - MarchEquinoxDayOfYear) / DaysPerYear;
        var declination = double.DegreesToRadians(AxialTiltDegrees) * Math.Sin(yearAngle);
        var solarHours =
            standardTime.TimeOfDay.TotalHours
            + (site.LongitudeDegrees / RotationDegreesPerHour)
            - site.UtcOffset.TotalHours
            + (EquationOfTimeMinutes(yearAngle) / TimeSpan.MinutesPerHour);
        var hourAngle = double.DegreesToRadians(RotationDegreesPerHour * (solarHours - NoonHours));

        var (sinHour, cosHour) = Math.SinCos(hourAngle);
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(site.LatitudeDegrees));
        var (sinDeclination, cosDeclination) = Math.SinCos(declination);
        return new Sun(
            East: -cosDeclination * sinHour,
            North: (sinDeclination * cosLatitude) - (cosDeclination * sinLatitude * cosHour),
            Up: (sinDeclination * sinLatitude) + (cosDeclination * cosLatitude * cosHour)
        );
    }

    /// <summary>Sunshine on a wall that faces the given way, with an evenly bright sky.</summary>
    public double OnWallWPerM2(WeatherHour weather, double facingEast, double facingNorth)
    {
        var cosIncidence = Math.Max(0, (East * facingEast) + (North * facingNorth));
        var directWPerM2 = Up > 0 ? weather.DirectNormalWPerM2 * cosIncidence : 0;
        var reflectedWPerM2 = GroundReflectance * weather.GlobalWPerM2;
        return directWPerM2 + (WallViewFactor * (weather.DiffuseWPerM2 + reflectedWPerM2));
    }

    /// <summary>
    /// How far a sundial is ahead of mean solar time: about 9.87 sin 2B − 7.53 cos B − 1.5 sin B, where B is the
    /// angle of the year since the March equinox.
    /// </summary>
    private static double EquationOfTimeMinutes(double b) =>
        (9.87 * Math.Sin(2 * b)) - (7.53 * Math.Cos(b)) - (1.5 * Math.Sin(b));
}
