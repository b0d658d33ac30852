namespace BuildingControl.EndToEnd.Tests;

public class ExampleTests
{
    private const string GymnasiumCheck = "check_gym_env.py";
    private const string PackageCheck = "check_package.py";
    private const string ThreeSteps = @"0\.0787 kg/s at 52\.0 C\. Heating is on.*\n0\.0787 kg/s.*\n0(\.0)? kg/s.*off";

    [Theory]
    [InlineData("curl.sh", "\"water_flow_kg_per_s\": 0.0787")]
    [InlineData("client.py", ThreeSteps)]
    [InlineData("client.mjs", ThreeSteps)]
    [InlineData("CSharpClient", ThreeSteps + @"(?s).*by -1\.06 K")]
    [InlineData(GymnasiumCheck, "288 steps with FloorFlow, SupplyTemp")]
    [InlineData(PackageCheck, "The package passes")]
    [InlineData("gym_env.py", @"thermostat: \d+\.\d kWh.*\nproportional: \d+\.\d kWh")]
    public async Task Each_example_runs_against_the_real_server(string example, string expected)
    {
        var (program, arguments) = await CommandAsync(example);
        using var folder = new TempFolder();
        var (server, grpc, http) = await ToolProcess.ServeAsync(
            folder.Root,
            environment: ("BUILDINGCONTROL_TOKEN", "t")
        );
        using var process = server;
        var address = example switch
        {
            "curl.sh" => $"{http}",
            "CSharpClient" => $"{grpc}",
            _ => grpc.Authority,
        };
        using var client = new ToolProcess(
            program,
            [.. arguments, address],
            null,
            ("BUILDINGCONTROL_TOKEN", "t"),
            ("PYTHONDONTWRITEBYTECODE", "1")
        );
        Assert.True(await client.ExitCodeAsync() == 0, client.Text);
        Assert.Matches(expected, client.StandardOutput);
    }

    private static async Task<(string Program, string[] Arguments)> CommandAsync(string example)
    {
        if (example is GymnasiumCheck or PackageCheck)
        {
            var python = Environment.GetEnvironmentVariable("GYMNASIUM_PYTHON");
            Assert.SkipWhen(
                python is null,
                "It needs GYMNASIUM_PYTHON: a Python with gymnasium, pip and grpcio-tools."
            );
            return (python, [Repository.PathOf($"tests/BuildingControl.Tests/EndToEnd.Tests/{example}")]);
        }

        var path = Repository.PathOf($"examples/{example}");
        switch (Path.GetExtension(example))
        {
            case ".sh":
                Needs.Program("curl");
                return (Needs.Program("sh"), [path]);
            case ".mjs":
                Assert.SkipUnless(Directory.Exists(Repository.PathOf("node_modules/@grpc")), "It needs `npm ci`.");
                return (Needs.Program("node"), [path]);
            case ".py":
                Needs.Program("grpc_python_plugin");
                // Debian's packages belong to Debian's Python, which need not be the first on the PATH.
                foreach (var python in new[] { Needs.Program("python3"), "/usr/bin/python3" }.Where(File.Exists))
                {
                    using var probe = new ToolProcess(python, ["-c", "import grpc, google.protobuf"]);
                    if (await probe.ExitCodeAsync() == 0)
                        return (python, [path]);
                }

                Assert.Skip("It needs Python with grpcio and protobuf.");
                return default;
            default:
                var separator = Path.DirectorySeparatorChar;
                var inOwnFolder = ToolProcess.Tool.Replace("BuildingControl.Cli", example);
                return (inOwnFolder.Replace($"{separator}buildingcontrol", separator + example), []);
        }
    }
}
