using Testcontainers.PostgreSql;

namespace BuildingControl.Testing;

/// <summary>PostgreSQL in a container, of the image that the compose file names.</summary>
internal sealed class ContainerPostgres : PostgresServer
{
    private const string Image = "postgres:17";

    private readonly PostgreSqlContainer _container;

    public ContainerPostgres() =>
        _container = new PostgreSqlBuilder(Image)
            .WithUsername(User)
            .WithPassword(Password)
            .WithCommand("-c", ManyConnections)
            .WithPortBinding(Port, PostgreSqlBuilder.PostgreSqlPort)
            .WithCreateParameterModifier(container =>
            {
                foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
                    binding.HostIP = "127.0.0.1";
            })
            .Build();

    public override Task StartAsync() => _container.StartAsync();

    public override Task StopAsync() => _container.StopAsync();

    public override ValueTask DisposeAsync() => _container.DisposeAsync();
}
