using System.Buffers.Text;
using System.Globalization;
using System.Text;
using BuildingControl.Api.Calls;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>
/// The page sizes and page tokens of the methods that list. A token is <c>kind:position</c> in Base64, so that one
/// method's token is refused by another.
/// </summary>
internal static class Paging
{
    private const string ZoneKind = "zone";
    private const string CircuitKind = "circuit";
    private const string StepKind = "step";

    private const int UsualZonesPerPage = 100;
    private const int MaxZonesPerPage = 1000;
    private const int UsualStepsPerPage = 1000;
    private const int MaxStepsPerPage = 10_000;

    public static int ZonesPerPage(int asked) => PageSize(asked, UsualZonesPerPage, MaxZonesPerPage);

    public static int StepsPerPage(int asked) => PageSize(asked, UsualStepsPerPage, MaxStepsPerPage);

    public static string TokenAfterZone(string id) => WriteToken(ZoneKind, id);

    public static string TokenAfterCircuit(string id) => WriteToken(CircuitKind, id);

    public static string ReadCircuitId(string token) => ReadToken(token, CircuitKind) ?? "";

    public static string TokenFromClock(long clock) =>
        WriteToken(StepKind, clock.ToString(CultureInfo.InvariantCulture));

    /// <summary>The id after which the page starts. It is empty for the first page.</summary>
    public static string ReadZoneId(string token) => ReadToken(token, ZoneKind) ?? "";

    /// <summary>The clock from which the page starts.</summary>
    public static long ReadClock(string token)
    {
        if (ReadToken(token, StepKind) is not { } position)
            return long.MinValue;
        if (!long.TryParse(position, CultureInfo.InvariantCulture, out var clock))
            throw BadToken();
        return clock;
    }

    private static int PageSize(int asked, int usual, int most)
    {
        if (asked < 0)
            throw Refusal.Field("page_size", "must not be negative");
        return asked == 0 ? usual : Math.Min(asked, most);
    }

    private static string WriteToken(string kind, string position) =>
        Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{kind}:{position}"));

    private static string? ReadToken(string token, string expectedKind)
    {
        if (token.Length == 0)
            return null;
        if (!Base64Url.IsValid(token))
            throw BadToken();

        var text = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token));
        if (text.Split(':', count: 2) is not [var kind, var position] || kind != expectedKind)
            throw BadToken();
        return position;
    }

    private static RpcException BadToken() =>
        Refusal.Field("page_token", "is not one that this method returned. Leave it out to start again");
}
