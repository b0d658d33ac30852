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
        var house = new BuiltInHouse(setup.Scenario.House, setup.Weather, calendar.LocalTime(period: 0, seconds: 0));
        var outputs = new double[HouseSignals.Outputs.Count];
        var exchanges = calendar.Exchanges!.Value;
        for (var step = 0; step < exchanges; step++)
        {
            ReadSensors(house, outputs);
            var startSeconds = (double)step * calendar.StepSeconds;
            connection.Send(new BcvtbMessage(Flag: 0, startSeconds, outputs));
            if (connection.Receive() is not { Flag: 0 } reply)
                return false;

            var endSeconds = (step + 1.0) * calendar.StepSeconds;
            house.Step(calendar.LocalTime(period: 0, endSeconds), reply.Values.Span);
        }

        connection.Send(new BcvtbMessage(BcvtbMessage.EndFlag, TimeSeconds: 0, Values: default));
        return true;
    }

    private static void ReadSensors(BuiltInHouse house, double[] outputs)
    {
        for (var i = 0; i < outputs.Length; i++)
        {
            var output = HouseSignals.Outputs[i];
            outputs[i] = house.Readings[output.Storey].Or(output.Signal, absent: 0);
        }
    }
}
