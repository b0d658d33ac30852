namespace BuildingControl.Simulation.Loading;

/// <summary>Fits a scenario's episode to the days and the step of its plant.</summary>
internal sealed class EpisodeReader(Scenario scenario, RunInputs inputs)
{
    private readonly V1.Episode _episode = scenario.Episode;

    public static bool ChangesDays(V1.Episode episode) =>
        episode is { HasDays: true } or { WarmUpDays: > 0 } or { TrainingDays: > 0 };

    /// <summary>The calendar of the scored days, with the unscored ones before them.</summary>
    public RunCalendar Fit(RunCalendar calendar)
    {
        if (_episode.ControlStepSeconds % calendar.StepSeconds != 0)
            Refuse($"control_step_seconds must be a multiple of the simulator's step, {calendar.StepSeconds} s.");
        if (_episode is { DrawnStart: true, HasDays: false })
            Refuse("drawn_start needs days: the length of the episode.");
        if (!ChangesDays(_episode))
            return calendar;

        if (calendar is not { IsOpenEnded: false, Periods: [var period] })
        {
            Refuse("an episode needs one stretch of days, in a model. Choose it with from and to under [run].");
            return calendar;
        }

        var offered = calendar.Days.ToList();
        var days = _episode.HasDays ? _episode.Days : offered.Count;
        var unscoredDays = _episode.WarmUpDays + _episode.TrainingDays;
        if (days > offered.Count)
            Refuse($"days is {days}, but from {period.First:MM-dd} to {period.Last:MM-dd} there are {offered.Count}.");
        else if (days + unscoredDays > BenchmarkTables.MaxEpisodeDays)
            Refuse($"with its warm-up and training, it lasts over {BenchmarkTables.MaxEpisodeDays} days. Shorten it.");
        else if (days > 0 && unscoredDays >= 0)
            return calendar with { Periods = [Around(offered, days, unscoredDays, period, calendar)] };

        return calendar;
    }

    private RunPeriod Around(List<DateOnly> offered, int days, int unscoredDays, RunPeriod period, RunCalendar calendar)
    {
        var skipped = _episode.DrawnStart ? SeededRandom.Of(scenario.Seed).Next(offered.Count - days + 1) : 0;
        var first = offered[skipped];

        // A day more lies within reach, in case 29 February is skipped.
        var before = calendar.DaysOf(new RunPeriod(first.AddDays(-unscoredDays - 1), first)).ToList();
        var start = before[^(unscoredDays + 1)];
        if (start < scenario.StartDate)
            Refuse($"its unscored days begin on {start:O}, before start_date. Choose a later from under [run].");
        return period with { First = start, Last = offered[skipped + days - 1] };
    }

    private void Refuse(string message) =>
        inputs.Problems.Add(scenario.Path, scenario.EpisodeLine, $"[episode]: {message}");
}
