namespace BuildingControl.Core.Settings;

internal static class ControllerNames
{
    public const string Presence = "presence";
    public const string Thermostat = "thermostat";
    public const string MpcLrm = "mpc-lrm";
    public const string MpcNrm = "mpc-nrm";
    public const string Mpc = "mpc";
    public const string Timer = "timer";
    public const string Steady = "steady";

    public static IReadOnlyList<string> All { get; } = [Presence, Thermostat, MpcLrm, MpcNrm, Mpc, Timer, Steady];

    public static bool IsPaperMpc(string name) => name is MpcLrm or MpcNrm;

    public static bool IsMpc(string name) => name is Mpc or MpcLrm or MpcNrm;

    /// <summary>
    /// The thermostats learn the default model too, so that a zone is ready when it is switched to <c>mpc</c>.
    /// </summary>
    public static string OwnModel(string name) =>
        name switch
        {
            MpcLrm => ModelNames.Lrm,
            MpcNrm => ModelNames.NrmMedium,
            _ => ModelNames.Default,
        };

    public static IReadOnlyList<string> AllowedModels(string name) =>
        name switch
        {
            MpcNrm => ModelNames.Paper,
            Mpc or MpcLrm => [OwnModel(name)],
            _ => ModelNames.All,
        };
}
