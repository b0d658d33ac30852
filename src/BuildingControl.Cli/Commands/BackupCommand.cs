using System.CommandLine;
using BuildingControl.Server.Storage.Sqlite;

namespace BuildingControl.Cli.Commands;

internal sealed class BackupCommand : Command
{
    public BackupCommand()
        : base("backup", "Copy a service's data, also while it runs.")
    {
        var (data, target) = (
            Flags.Text("--data", "DIR", "The service's data folder. Default: data."),
            Flags.Text("--out", "DIR", "A new folder, which `serve --data` can then use.", required: true)
        );
        Add(data);
        Add(target);
        SetAction(parsed =>
        {
            StoreFile.Backup(parsed.GetValue(data) ?? "data", parsed.GetValue(target)!);
            parsed.InvocationConfiguration.Output.WriteLine($"The backup is in {parsed.GetValue(target)}.");
        });
    }
}
