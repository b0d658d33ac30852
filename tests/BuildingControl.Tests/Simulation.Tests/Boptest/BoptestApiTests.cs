using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace BuildingControl.Simulation.Tests.Boptest;

public class BoptestApiTests
{
    private const int Day = 86400;

    [Fact]
    public async Task Left_to_its_baseline_it_scores_as_simulate_does_and_its_forecasts_come_true()
    {
        using var folder = new TempFolder();
        var plain = await Run.JsonAsync(
            "simulate",
            "--controller",
            "thermostat",
            "--from",
            "01-07",
            "--to",
            "01-13",
            "--out",
            folder["out"]
        );
        await using var test = await TestServer.StartAsync();
        var client = await Client.SelectAsync(test);
        await client.CallAsync("PUT", "initialize", $$"""{"start_time": {{6 * Day}}, "warmup_period": "0"}""");
        await client.CallAsync("PUT", "step", $$"""{"step": {{7 * Day}}}""");
        var forecast = await client.CallAsync(
            "PUT",
            "forecast",
            """{"point_names": ["TDryBul", "Occupancy[Living]"], "horizon": 86100, "interval": 300}"""
        );

        var state = await client.CallAsync("POST", "advance");

        var kpis = await client.CallAsync("GET", "kpi");
        var results = await client.CallAsync(
            "PUT",
            "results",
            $$"""{"point_names": ["reaLivingTOut_y", "reaLivingOcc_y"], "start_time": {{(6 * Day) + 1}}, "final_time": {{7 * Day}}}"""
        );
        Assert.Equal(13 * Day, (double)state["time"]!);
        Assert.Equal(1, (double)kpis["ener_tot"]! / (double)plain["bought_kwh_per_m2"]!, 0.003);
        Assert.Equal(0.0498 * (double)kpis["ener_tot"]!, (double)kpis["cost_tot"]!, 1e-9);
        Assert.Equal(
            (double)plain["cold_kelvin_hours"]! + (double)plain["warm_kelvin_hours"]!,
            (double)kpis["tdis_tot"]!,
            0.1
        );
        Assert.Equal(forecast["TDryBul"]!.ToJsonString(), results["reaLivingTOut_y"]!.ToJsonString());
        Assert.Equal(forecast["Occupancy[Living]"]!.ToJsonString(), results["reaLivingOcc_y"]!.ToJsonString());
    }

    [Fact]
    public async Task An_input_acts_while_it_is_activated_and_within_its_limits()
    {
        await using var test = await TestServer.StartAsync();
        var client = await Client.SelectAsync(test);

        var idle = await client.CallAsync("POST", "advance", """{"oveLivingFlow_u": 0.01}""");
        var active = await client.CallAsync(
            "POST",
            "advance",
            """{"oveLivingFlow_activate": "True", "oveLivingTSup_u": 773, "oveLivingTSup_activate": 1}"""
        );

        Assert.NotEqual(0.01, (double)idle["reaLivingFlow_y"]!);
        Assert.Equal((0.01, 333.15), ((double)active["reaLivingFlow_y"]!, (double)active["reaLivingTSup_y"]!));
    }

    [Fact]
    public async Task A_time_period_ends_after_two_weeks_with_an_empty_answer()
    {
        await using var test = await TestServer.StartAsync();
        var client = await Client.SelectAsync(test);
        await client.CallAsync("PUT", "step", $$"""{"step": {{20 * Day}}}""");

        var start = (await client.CallAsync("PUT", "scenario", """{"time_period": "peak_heat_day"}"""))["time_period"]!;

        Assert.Equal((double)start["time"]! + (14 * Day), (double)(await client.CallAsync("POST", "advance"))["time"]!);
        Assert.Empty((await client.CallAsync("POST", "advance")).AsObject());
    }

    [Theory]
    [InlineData("POST", "advance", """{"oveAtticFlow_u": 1}""", "oveAtticFlow_u")]
    [InlineData("POST", "advance", """{"oveLivingFlow_u": "NaN"}""", "must be a number")]
    [InlineData("POST", "advance", """{"oveLivingFlow_activate": 2}""", "1 or 0")]
    [InlineData("POST", "advance", "[", "JSON object")]
    [InlineData("PUT", "step", """{"step": 450}""", "multiple")]
    [InlineData("PUT", "initialize", """{"start_time": 0}""", "warmup_period")]
    [InlineData("PUT", "forecast", """{"point_names": ["TDry"], "horizon": 0, "interval": 1}""", "TDryBul")]
    public async Task A_mistake_is_refused_with_its_cause(string verb, string method, string body, string cause)
    {
        await using var test = await TestServer.StartAsync();
        var client = await Client.SelectAsync(test);

        using var response = await client.SendAsync(verb, method, body);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_is_behind_the_services_token()
    {
        await using var test = await TestServer.StartAsync(options => options.Token = "a-token-of-good-length");
        using var stranger = new HttpClient { BaseAddress = test.Http.BaseAddress };

        using var response = await stranger.PostAsync("/boptest/testcases/built-in/select", content: null);

        Assert.Equal(HttpStatusCode.Unauthorized, response.StatusCode);
    }

    private sealed record Client(HttpClient Http, string Id)
    {
        public static async Task<Client> SelectAsync(TestServer test)
        {
            using var response = await test.Http.PostAsync("/boptest/testcases/built-in/select", content: null);
            return new Client(
                test.Http,
                (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["testid"]!
            );
        }

        public async Task<HttpResponseMessage> SendAsync(string verb, string method, string body)
        {
            using var request = new HttpRequestMessage(new HttpMethod(verb), $"/boptest/{method}/{Id}");
            request.Content = new StringContent(body, Encoding.UTF8, "application/json");
            return await Http.SendAsync(request);
        }

        public async Task<JsonNode> CallAsync(string verb, string method, string body = "")
        {
            using var response = await SendAsync(verb, method, body);
            var envelope = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
            Assert.True((int)envelope["status"]! == 200, (string?)envelope["message"]);
            return envelope["payload"]!;
        }
    }
}
