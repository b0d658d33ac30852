using System.Text.Json.Nodes;
using BuildingControl.Input;
using BuildingControl.Reports.Summaries;
using Spectre.Console;
using Grid = BuildingControl.Reports.Tables.Grid;

namespace BuildingControl.Cli.Output;

/// <summary>Results go to standard output, and all else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    public void Status(string text) => error.WriteLine(text);

    public void Error(string text) => error.WriteLine($"error: {text}");

    public void Notes(IEnumerable<string> notes, string kind = "note")
    {
        foreach (var note in notes)
            error.WriteLine($"{kind}: {note}");
    }

    /// <summary>Prints the JSON if there is any, and else the tables.</summary>
    public void Result(JsonObject? json, params Grid[] tables)
    {
        if (json is not null)
        {
            output.WriteLine(Summary.ToText(json));
            return;
        }

        var console = ConsoleOn(output, ReferenceEquals(output, Console.Out) && !Console.IsOutputRedirected);
        foreach (var grid in tables)
        {
            var table = new Table().Border(TableBorder.Rounded).Title(Markup.Escape(grid.Title));
            table.AddColumns([
                .. grid.Headers.Select(
                    (header, i) =>
                        new TableColumn(new Text(header))
                        {
                            Alignment = i > 0 && grid.HoldsNumbers ? Justify.Right : Justify.Left,
                        }
                ),
            ]);
            foreach (var row in grid.Rows)
                table.AddRow(row.Select(cell => new Text(Spelling.Shorten(cell))));
            console.Write(table);
        }
    }

    /// <summary>Shows progress bars while the work runs, if somebody is watching.</summary>
    public Task<T> WithProgressAsync<T>(Func<RunProgress, Task<T>> work) =>
        ReferenceEquals(error, Console.Error) && !Console.IsErrorRedirected
            ? ConsoleOn(error, interactive: true)
                .Progress()
                .AutoClear(true)
                .Columns(
                    new TaskDescriptionColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new ElapsedTimeColumn()
                )
                .StartAsync(context => work(new(context)))
            : work(new(null));

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool interactive)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = interactive ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (!interactive || console.Profile.Width <= 0)
            console.Profile.Width = 200;
        return console;
    }
}
