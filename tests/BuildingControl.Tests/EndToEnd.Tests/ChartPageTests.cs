using BuildingControl.V1;
using static BuildingControl.Testing.TestServer;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>A zone's charts and figures show what there is, and nothing else.</summary>
public class ChartPageTests
{
    private const int StepsPerDay = 288;

    /// <summary>By then the recorded house's model is trusted.</summary>
    private const int StepsUntilTrusted = 1210;

    [Fact]
    public async Task No_curve_crosses_a_day_without_steps_but_a_few_lost_steps_are_bridged()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a");
        test.Run("a", from: 0, count: 50);
        test.Run("a", from: 55, count: 45);
        test.Run("a", from: 100 + StepsPerDay, count: 100);
        test.Run("a", from: 300 + StepsPerDay, count: 1);
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.UntilAsync("shown.charts?.steps.time.length === 196");

        Assert.Equal(0, await CountCurvesAsync(browser, atStep: 100 + (StepsPerDay / 2)));
        Assert.True(await CountCurvesAsync(browser, atStep: 52) >= 3);
        await browser.AssertFitsAsync("gap");
        Assert.Empty(browser.Errors);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public async Task A_zone_that_is_created_again_loses_its_old_curves(int firstNewStep)
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a");
        StepSteadily(test, zoneC: 18, from: 0, count: 10);
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.UntilAsync("shown.charts?.steps.time.length === 10");

        // The page does not get to see the zone gone, or without steps.
        await browser.Page.SetOfflineModeAsync(true);
        await browser.UntilTextAsync("#lost", "is lost");
        test.Zones.DeleteZone(new() { ZoneId = "a" });
        test.Create("a");
        StepSteadily(test, zoneC: 22, from: firstNewStep, count: 12);
        await browser.Page.SetOfflineModeAsync(false);

        await browser.UntilAsync("shown.charts?.steps.zone.at(-1) === 22");
        var drawnC = await browser.Page.EvaluateExpressionAsync<double[]>("shown.charts.steps.zone");
        Assert.Equal(Enumerable.Repeat(22.0, 12), drawnC);

        test.Zones.DeleteZone(new() { ZoneId = "a" });
        await browser.UntilTextAsync("#lost", "The server says");
        await browser.UntilAsync("document.getElementById('zone').hidden");
    }

    [Theory]
    [InlineData(16, 21)]
    [InlineData(5, 13)]
    public async Task The_plans_band_is_drawn_in_the_occupied_hours_only(double frostLimitC, double setpointC)
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        var office = new SchedulePeriod
        {
            From = "08:00",
            To = "18:00",
            Occupied = true,
        };
        var settings = new Zone
        {
            FrostLimitC = frostLimitC,
            SetpointC = setpointC,
            Schedule =
            {
                new SchedulePeriod { Occupied = false },
                office,
            },
        };

        var band = await ReadPlannedBandAsync(browser, test, settings);
        Assert.All(band, point => Assert.Equal(point.EndHour is > 8 and <= 18, point.IsDrawn));
        await browser.AssertFitsAsync($"plan-{frostLimitC}");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task The_plans_band_follows_the_habits_that_an_occupancy_sensor_has_shown()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();

        var band = await ReadPlannedBandAsync(browser, test, new() { FrostLimitC = 16 });
        Assert.False(band.First(point => point.EndHour is > 11 and < 13).IsDrawn);
        Assert.True(band.First(point => point.EndHour is > 18 and < 20).IsDrawn);
        await browser.AssertFitsAsync("plan-sensor");
    }

    [Fact]
    public async Task The_totals_name_their_period_and_a_saving_with_large_sums_fits_a_small_phone()
    {
        await using var browser = await Browser.StartAsync();
        await using var test = await StartAsync();
        test.Create("a", new() { Currency = "IDR" });
        for (var n = 0; n < StepsUntilTrusted; n++)
        {
            var step = Step("a", n);
            step.Forecast = new() { PricePerKwh = { 900 } };
            test.Zones.Step(step);
        }

        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.UntilTextAsync("#saving", "Cost, IDR");
        await browser.AssertFitsAsync("saving");
        await browser.UntilTextAsync("#totals", "since the zone was created: 1,210 steps, covering about 4 days");
        await browser.UntilTextAsync("#totals", "Heat");
        Assert.DoesNotContain("Setpoint", await browser.TextAsync("#totals"), StringComparison.Ordinal);

        await browser.Page.SetViewportAsync(new() { Width = 320, Height = 900 });
        const string Table = "document.querySelector('#saving table')";
        await browser.UntilAsync($"innerWidth === 320 && {Table}.offsetWidth <= {Table}.parentElement.clientWidth");
        Assert.Empty(browser.Errors);
    }

    /// <summary>Lets the recorded house plan with some settings, and reads the band at each point.</summary>
    private static async Task<List<(double EndHour, bool IsDrawn)>> ReadPlannedBandAsync(
        Browser browser,
        TestServer test,
        Zone settings
    )
    {
        test.Create("a");
        test.Run("a", from: 0, count: StepsUntilTrusted);
        test.Zones.UpdateZone(new() { ZoneId = "a", Zone = settings });
        test.Run("a", from: StepsUntilTrusted, count: 1);
        await browser.Page.GoToAsync($"{test.Server!.HttpUrl}#a");
        await browser.UntilAsync("shown.charts?.temperature.data[0].length > shown.charts?.steps.time.length");

        const string PlannedBandC = "shown.charts.temperature.data[1].slice(shown.charts.steps.time.length)";
        var isDrawn = await browser.Page.EvaluateExpressionAsync<bool[]>($"{PlannedBandC}.map(c => c !== null)");
        var points = test.Get("a").Status.Plan.Points;
        Assert.Equal(points.Count, isDrawn.Length);
        return [.. points.Select(point => point.Time.ToDateTime().TimeOfDay.TotalHours).Zip(isDrawn)];
    }

    private static void StepSteadily(TestServer test, double zoneC, int from, int count)
    {
        foreach (var n in Enumerable.Range(from, count))
            test.Zones.Step(Reading("a", zoneC, n));
    }

    /// <summary>How many curves of all the charts are drawn at a time: those with a value on both sides.</summary>
    private static Task<int> CountCurvesAsync(Browser browser, int atStep) =>
        browser.Page.EvaluateFunctionAsync<int>(
            """
            seconds => shown.charts.view.charts.flatMap(({ data: [times, ...curves] }) => {
              const next = times.findIndex(time => time > seconds);
              return curves.filter(curve => curve[next - 1] !== null && curve[next] !== null);
            }).length
            """,
            Step("a", atStep).Time.Seconds
        );
}
