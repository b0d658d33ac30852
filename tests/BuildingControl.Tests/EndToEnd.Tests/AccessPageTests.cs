using System.Net;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>What the live page shows with each token, and while the server cannot be reached.</summary>
public class AccessPageTests
{
    private const string Token = "a-secret-for-writing";
    private const string ReadToken = "a-secret-for-reading";

    [Fact]
    public async Task A_reader_sees_the_setpoint_the_band_and_the_time_zone()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create(
            "a",
            new()
            {
                SetpointC = 20.5,
                ComfortBandK = 1.5,
                TimeZone = "+05:30",
            }
        );
        await RequireTokensAsync(test);

        await OpenAsync(browser, test, ReadToken);
        await browser.UntilTextAsync("#zone", "Setpoint 20.5 °C, and may be 1.5 K below.");
        await browser.UntilTextAsync("#zone", "time zone +05:30");
        await browser.AssertFitsAsync("reader");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_wrong_token_ends_on_a_page_that_says_what_to_do()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        await RequireTokensAsync(test);

        var response = await OpenAsync(browser, test, token: "wrong");
        Assert.Equal(HttpStatusCode.Unauthorized, response.Status);
        Assert.Equal("text/html", await browser.Page.EvaluateExpressionAsync<string>("document.contentType"));
        await browser.UntilTextAsync("body", "give the token as the password");
        await browser.AssertFitsAsync("wrong-token");

        var (status, body) = await test.SendAsync("GET", "/");
        Assert.Equal((401, 16), (status, (int)body["code"]!));
    }

    [Fact]
    public async Task A_token_that_stops_working_under_an_open_page_is_asked_for_in_the_pages_words()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        await RequireTokensAsync(test);
        await browser.Page.SetExtraHttpHeadersAsync(new() { ["Authorization"] = $"Bearer {Token}" });
        await OpenAsync(browser, test, token: "wrong");
        await browser.UntilTextAsync("#empty", "No zones yet");

        await browser.Page.SetExtraHttpHeadersAsync(new() { ["Authorization"] = "Bearer wrong" });
        await browser.UntilTextAsync("#lost", "Reload the page, and give the token as the password");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_empty_pages_command_names_the_tokens_variable_if_one_is_needed(bool needsToken)
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        if (needsToken)
            await RequireTokensAsync(test);

        await OpenAsync(browser, test, Token);
        await browser.UntilTextAsync("#example", "curl");
        var header = needsToken ? "-H \"Authorization: Bearer $BUILDINGCONTROL_TOKEN\" " : "";
        Assert.Equal(
            $$"""curl {{header}}{{test.Server!.HttpUrl}}v1/zones --json '{"zone_id": "living"}'""",
            await browser.TextAsync("#example")
        );
        Assert.DoesNotContain(Token, await browser.Page.GetContentAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task During_an_outage_ages_go_on_and_going_back_shows_the_last_list()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        foreach (var id in new[] { "a", "b" })
        {
            test.Create(id);
            test.Zones.Step(Reading(id, zoneC: 21));
        }

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
        await browser.PressAsync("a[href='#a']");
        await browser.UntilTextAsync("#facts", "Zone a");
        await test.StopAsync();
        await browser.UntilTextAsync("#lost", "is lost");

        await browser.Page.EvaluateExpressionAsync("{ const now = Date.now; Date.now = () => now() + 3 * 3600_000; }");
        await browser.UntilTextAsync("#facts", "Last step 3 h ago");
        await browser.PressAsync("#back");
        await browser.Page.WaitForSelectorAsync("#zone", new() { Hidden = true });
        await browser.UntilTextAsync("#zones .age", "3 h ago");
        await browser.AssertFitsAsync("outage");

        await browser.PressAsync("a[href='#b']");
        await browser.Page.WaitForSelectorAsync("#overview", new() { Hidden = true });
        Assert.DoesNotContain("Zone a", await browser.TextAsync("main"), StringComparison.Ordinal);
        await browser.Page.EvaluateExpressionAsync("history.back()");
        await browser.Page.WaitForSelectorAsync("a[href='#b']", new() { Visible = true });
    }

    private static async Task RequireTokensAsync(TestServer test)
    {
        await test.StopAsync();
        test.Options.Token = Token;
        test.Options.ReadToken = ReadToken;
        await test.RestartAsync();
    }

    private static async Task<PuppeteerSharp.IResponse> OpenAsync(Browser browser, TestServer test, string token)
    {
        await browser.Page.AuthenticateAsync(new() { Username = "", Password = token });
        return await browser.Page.GoToAsync($"{test.Server!.HttpUrl}");
    }
}
