using BuildingControl.Core.Zones;
using BuildingControl.Server.Conditions;
using Google.Protobuf;

namespace BuildingControl.Cluster.Postgres;

/// <summary>A glance as it is stored.</summary>
internal static class Glances
{
    public static byte[] ToBytes(this Glance glance)
    {
        var stored = new StoredGlance
        {
            IsDamaged = glance.IsDamaged,
            DisplayName = glance.DisplayName ?? "",
            IsOverridden = glance.IsOverridden,
            Last = glance.Last is { } last ? ToStored(last) : null,
        };
        if (glance.Limits is { } limits)
        {
            stored.Limits = new StoredGlance.Types.Limits
            {
                FrostLimitC = limits.FrostLimitC,
                MaxZoneTemperatureC = limits.MaxZoneTemperatureC,
                StepSeconds = limits.StepSeconds,
            };
        }

        return stored.ToByteArray();
    }

    /// <summary>One that cannot be read must not hide the other zones. The zone's next write replaces it.</summary>
    public static Glance Read(byte[] bytes)
    {
        try
        {
            return FromStored(StoredGlance.Parser.ParseFrom(bytes));
        }
        catch (InvalidProtocolBufferException)
        {
            return default;
        }
    }

    private static Glance FromStored(StoredGlance stored)
    {
        if (stored.IsDamaged)
            return Glance.Damaged;
        if (stored.Limits is not { } limits)
            return default;

        return new Glance
        {
            Limits = new ConditionLimits(limits.FrostLimitC, limits.MaxZoneTemperatureC, limits.StepSeconds),
            DisplayName = stored.DisplayName,
            IsOverridden = stored.IsOverridden,
            Last = stored.Last is { } last ? FromStored(last) : null,
        };
    }

    private static LastStep FromStored(StoredGlance.Types.Step last) =>
        new(
            last.HasZoneC ? last.ZoneC : null,
            last.LowerC,
            (V1.Mode)last.Mode,
            (V1.Fallback)last.Fallback,
            (MeasurementWarnings)last.WarningFlags,
            last.LeftValuesOut,
            last.HasReceivedUnixSeconds ? last.ReceivedUnixSeconds : null
        );

    private static StoredGlance.Types.Step ToStored(LastStep last)
    {
        var stored = new StoredGlance.Types.Step
        {
            LowerC = last.LowerC,
            Mode = (int)last.Mode,
            Fallback = (int)last.Fallback,
            WarningFlags = (int)last.Warnings,
            LeftValuesOut = last.LeftValuesOut,
        };
        if (last.ZoneC is { } zoneC)
            stored.ZoneC = zoneC;
        if (last.ReceivedUnixSeconds is { } received)
            stored.ReceivedUnixSeconds = received;
        return stored;
    }
}
