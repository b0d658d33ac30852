using System.Text.Json.Nodes;
using BuildingControl.Cli.Commands;

namespace BuildingControl.Cli.Tests;

/// <summary>The tool, run in this process.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public static string[] TwoDays => ["--from", "01-07", "--to", "01-08"];

    public static async Task<Run> OfAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return new(
            await Tool.RunAsync(arguments, output, TextWriter.Synchronized(error)),
            output.ToString(),
            error.ToString()
        );
    }

    public static async Task<JsonNode> JsonAsync(params string[] arguments)
    {
        var run = await OfAsync([.. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }
}
