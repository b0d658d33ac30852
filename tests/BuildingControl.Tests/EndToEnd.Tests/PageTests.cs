using BuildingControl.Api.Messages;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace BuildingControl.EndToEnd.Tests;

public sealed class PageTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)></script>";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_live_page_says_when_it_is_empty_follows_the_steps_and_says_when_the_server_is_lost()
    {
        await using var browser = await Browser.StartAsync();
        var (server, url, page) = await ToolProcess.ServeAsync(
            _folder.Root,
            environment: ("BUILDINGCONTROL_TOKEN", "t")
        );
        using var process = server;
        await browser.Page.AuthenticateAsync(new() { Username = "anyone", Password = "t" });
        await browser.Page.GoToAsync($"{page}");
        await browser.UntilAsync("document.body.innerText.includes('No zones yet')");
        await browser.AssertFitsAsync("empty");

        using var channel = GrpcChannel.ForAddress(url);
        var client = new ZoneService.ZoneServiceClient(channel);
        var headers = new Metadata { { "authorization", "Bearer t" } };
        await client.CreateZoneAsync(new() { ZoneId = "living" }, headers);
        await client.CreateZoneAsync(
            new()
            {
                ZoneId = "odd",
                Zone = new() { DisplayName = Markup },
            },
            headers
        );
        StepResponse? last = null;
        foreach (var (time, truth, _) in new HouseLoop().Run(days: 4.2).Steps)
        {
            last = await client.StepAsync(
                new()
                {
                    ZoneId = "living",
                    Time = StepMessages.ToTimestamp(time.ToUnixTimeSeconds()),
                    Measurement = truth.ToMessage(),
                },
                headers
            );
        }

        await browser.UntilAsync("/living\\s+good.* mpc /.test(document.body.innerText.replace(/\\s+/g, ' '))");
        await browser.PressAsync("a[href='#living']");
        await browser.UntilAsync(
            "shown.charts?.steps.time.length === 1210"
                + $" && document.getElementById('why').textContent === '{last!.Explanation}'"
        );
        await browser.UntilAsync(
            "document.getElementById('saving').innerText.includes('than the thermostat')"
                + " && shown.charts.temperature.data.at(-1).at(-1) > 15"
        );
        await browser.AssertZoomsAsync(leastDays: 4);
        await browser.AssertFitsAsync("live");

        await browser.PressAsync("#back");
        await browser.PressAsync("a[href='#odd']");
        await browser.UntilAsync(
            $"document.getElementById('name').textContent === '{Markup}' && document.images.length === 0"
        );
        Assert.Empty(browser.Errors);
        Assert.All(browser.Requests, request =>
            Assert.True(
                request.StartsWith($"{page}", StringComparison.Ordinal)
                    || request.StartsWith("data:", StringComparison.Ordinal),
                request
            )
        );

        server.Process.Kill();
        await browser.UntilAsync("document.body.innerText.includes('connection to the server is lost')");
    }

    [Fact]
    public async Task A_run_can_be_watched()
    {
        await using var browser = await Browser.StartAsync();
        using var tool = new ToolProcess(
            ToolProcess.Tool,
            ["simulate", "--watch", "--from", "01-07", "--to", "01-20", "--out", _folder.Root],
            null,
            ("TMPDIR", _folder.Root)
        );
        await browser.Page.GoToAsync((await tool.WaitForAsync("http://\\S+")).Value);
        await browser.UntilAsync("shown.charts?.steps.time.length === 14 * 288 + 1");
        Assert.Equal(0, await browser.Page.EvaluateExpressionAsync<int>("document.forms.length"));
        Assert.Empty(browser.Errors);
    }

    [Theory]
    [InlineData("simulate", 1, 212)]
    [InlineData("compare", 7, 9)]
    [InlineData("identify", 4, 3)]
    public async Task A_report_draws_itself_with_nothing_from_outside(string command, int charts, int days)
    {
        await using var browser = await Browser.StartAsync();
        var scenario = _folder.Write("s.toml", $"version = 1\n[[zone]]\nname = \"{Markup}\"");
        string[] log = ["simulate", scenario, "--from", "01-07", "--to", "01-18", "--out", _folder.Root];
        string[][] lines = command switch
        {
            "simulate" =>
            [
                ["simulate", scenario, "--out", _folder.Root],
            ],
            "compare" =>
            [
                ["compare", "--paper", "--controllers", "thermostat,mpc", .. log[1..]],
            ],
            _ => [log, ["identify", _folder["steps.csv"], "--out", _folder.Root]],
        };
        foreach (var line in lines)
        {
            using var tool = ToolProcess.Start(line);
            Assert.True(await tool.ExitCodeAsync() == 0, tool.Text);
        }

        var report = _folder[command == "identify" ? "models-report.html" : "report.html"];
        await browser.Page.GoToAsync(new Uri(report).AbsoluteUri);
        await browser.UntilAsync("document.body.dataset.drawn");
        Assert.Equal(
            charts,
            await browser.Page.EvaluateExpressionAsync<int>(
                "[...document.querySelectorAll('[data-chart]')].filter(c => c.querySelector('canvas')).length"
            )
        );
        await browser.AssertFitsAsync(command);
        await browser.AssertZoomsAsync(days);

        var text = await browser.Page.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.All(["BuildingControl 1.", "SHA-256", command == "identify" ? "steps.csv" : Markup], part =>
            Assert.Contains(part, text, StringComparison.Ordinal)
        );
        Assert.Empty(browser.Errors);
        Assert.Single(browser.Requests, request => !request.StartsWith("data:", StringComparison.Ordinal));
        Assert.InRange(new FileInfo(report).Length, 1, 3_000_000);
    }

    public void Dispose() => _folder.Dispose();
}
