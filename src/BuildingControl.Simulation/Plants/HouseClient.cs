using BuildingControl.Bcvtb;
using BuildingControl.Simulation.House;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Plants;

/// <summary>Runs the built-in house on a thread of its own, as a BCVTB client like EnergyPlus.</summary>
internal sealed class HouseClient : ISimulator
{
    public HouseClient(RunSetup setup, SocketConfig socket) =>
        Exited = Task.Factory.StartNew(
            () => Run(setup, socket),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public string Name => "The built-in house";

    public Task<bool> Exited { get; }

    public string Diagnose() => Exited.Exception?.InnerException?.Message ?? "";

    /// <summary>The house ends by itself once its socket is closed.</summary>
    public void Dispose() { }

    private static bool Run(RunSetup setup, SocketConfig socket)
    {
        var calendar = setup.Calendar;
        using var connection = BcvtbConnection.Connect(socket.Host, socket.Port);
        var house = new BuiltInHouse(setup.Scenario.House, setup.Weather, calendar.LocalTime(0, 0));
        var values = new double[HouseSignals.Outputs.Count];
        for (var (step, steps) = (0, calendar.Exchanges!.Value); step < steps; step++)
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = house.Readings[HouseSignals.Outputs[i].Storey].Or(HouseSignals.Outputs[i].Signal, 0);
            connection.Send(new(0, (double)step * calendar.StepSeconds, values));
            if (connection.Receive() is not { Flag: 0 } reply)
                return false;
            house.Step(calendar.LocalTime(0, (step + 1.0) * calendar.StepSeconds), reply.Values.Span);
        }

        connection.Send(new(BcvtbMessage.EndFlag, 0, default));
        return true;
    }
}
