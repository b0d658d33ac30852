using System.CommandLine;
using BuildingControl.Cli.Output;
using BuildingControl.Input;
using BuildingControl.Server.Settings;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Commands;

/// <summary>The command line: it finds the command, and turns errors into messages and exit codes.</summary>
internal static class Tool
{
    public static RootCommand Build() =>
        new("Predictive heating control: co-simulation with EnergyPlus, model fitting, and a gRPC service.")
        {
            new SimulateCommand(),
            new CompareCommand(),
            new IdentifyCommand(),
            new CoupleCommand(),
            new ServeCommand(),
            new BridgeCommand(),
            new InitCommand(),
            new WeatherCommand(),
            new BackupCommand(),
            new HealthCommand(),
        };

    public static async Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation = default
    )
    {
        var parsed = Build().Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                var command = parsed.CommandResult.Command;
                var known = command.Options.Select(o => o.Name).Concat(command.Subcommands.Select(c => c.Name));
                var hint = parsed
                    .UnmatchedTokens.Concat(args)
                    .Except(known)
                    .Where(a => a.StartsWith("--", StringComparison.Ordinal) || command is RootCommand)
                    .Select(a => Spelling.Nearest(a, known))
                    .OfType<string>()
                    .FirstOrDefault();
                await error.WriteLineAsync(string.Join('\n', parsed.Errors.Select(e => $"error: {e.Message}")));
                await error.WriteLineAsync(
                    $"{(hint is null ? "" : $"Did you mean {hint}? ")}See `buildingcontrol {(command is RootCommand ? "" : command.Name + " ")}--help`."
                );
                return ExitCode.BadInput;
            }

            return await parsed.InvokeAsync(
                new()
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(15),
                },
                cancellation
            );
        }
        catch (BadInputException e)
        {
            await error.WriteLineAsync(string.Join('\n', e.Problems.Select(p => $"error: {p}")));
            return ExitCode.BadInput;
        }
        catch (Exception e)
            when (e
                    is RunFailedException
                        or StartFailedException
                        or IOException
                        or UnauthorizedAccessException
                        or OperationCanceledException
            )
        {
            await error.WriteLineAsync(
                $"error: {(e is OperationCanceledException ? "The command was interrupted." : e.Message)}"
            );
            return ExitCode.Failed;
        }
    }

    public static Terminal Terminal(this ParseResult parsed) =>
        new(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
}
