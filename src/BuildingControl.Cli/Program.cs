using BuildingControl.Cli.Commands;

return await Tool.RunAsync(args, Console.Out, Console.Error);
