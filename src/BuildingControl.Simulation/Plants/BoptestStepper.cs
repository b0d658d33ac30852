using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BuildingControl.Simulation.Plants;

/// <summary>One test on a BOPTEST server.</summary>
internal sealed class BoptestStepper(BoptestPlant plant, RunSetup setup, CancellationToken cancellation) : IStepper
{
    public const string ValueSuffix = "_u";

    private const string TokenVariable = "BOPTEST_TOKEN";

    /// <summary>A test waits in the server's queue until a worker is free.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    /// <summary>The KPIs that add up over time, so that unscored days can be taken out.</summary>
    private static readonly string[] Integrals = ["tdis_tot", "idis_tot", "ener_tot", "cost_tot", "emis_tot"];

    private readonly HttpClient _client = NewClient(plant.Options.Server);
    private readonly SignalNames _names = setup.Wiring.Names!;
    private Dictionary<string, double>? _unscored;
    private JsonObject _inputs = [];
    private string? _testId;

    public string Name => $"The BOPTEST server at {plant.Options.Server.Authority}";

    public IReadOnlyDictionary<string, double> Scores { get; private set; } = new Dictionary<string, double>();

    public void Begin(Span<double> outputs)
    {
        var name = string.Join('/', plant.Options.TestCase.Split('/').Select(Uri.EscapeDataString));
        var selected = Send(HttpMethod.Post, $"testcases/{name}/select", body: [], cancellation);
        _testId = Uri.EscapeDataString(
            selected["testid"]?.ToString() ?? throw new StepperFailedException("it gave no testid")
        );

        _inputs = Call(HttpMethod.Get, "inputs", body: null);
        var known = _inputs.Select(input => input.Key).ToList();
        if (_names.Inputs.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new StepperFailedException(
                $"it has no input {unknown}. {Spelling.Suggest(unknown, known).TrimEnd('.')}"
            );
        }

        var warmUpSeconds = plant.Options.WarmUpDays * TimeSpan.SecondsPerDay;
        Call(HttpMethod.Put, "scenario", new() { ["electricity_price"] = plant.Options.ElectricityPrice });
        Call(HttpMethod.Put, "step", new() { ["step"] = setup.Calendar.StepSeconds });
        Read(
            Call(
                HttpMethod.Put,
                "initialize",
                new() { ["start_time"] = plant.StartSeconds, ["warmup_period"] = warmUpSeconds }
            ),
            outputs
        );
    }

    public void Step(double startSeconds, ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        var firstScoredSeconds = (double)setup.Episode.FirstScored * setup.Calendar.StepSeconds;
        if (startSeconds > 0 && startSeconds == firstScoredSeconds)
            _unscored = ReadKpis();

        var values = new JsonObject();
        for (var i = 0; i < inputs.Length; i++)
        {
            var name = _names.Inputs[i];
            CheckLimits(name, inputs[i]);
            values[name] = inputs[i];
            values[$"{name[..^ValueSuffix.Length]}_activate"] = 1;
        }

        Read(Call(HttpMethod.Post, "advance", values), outputs);
    }

    /// <summary>
    /// A peak that may lie in the unscored days is left out, and so is the time, which no two runs share.
    /// </summary>
    public void End()
    {
        var kpis = ReadKpis().Where(kpi => kpi.Key != "time_rat" && (_unscored is null || Integrals.Contains(kpi.Key)));
        Scores = kpis.ToDictionary(kpi => kpi.Key, kpi => kpi.Value - (_unscored?.GetValueOrDefault(kpi.Key) ?? 0));
    }

    public void Dispose()
    {
        using var client = _client;
        using var patience = new CancellationTokenSource(StopPatience);
        using var request = new HttpRequestMessage(HttpMethod.Put, $"stop/{_testId}");
        try
        {
            if (_testId is not null)
                client.Send(request, patience.Token).Dispose();
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            // The server ends a test that is left alone.
        }
    }

    private static HttpClient NewClient(Uri server)
    {
        var client = new HttpClient { BaseAddress = server, Timeout = Patience };
        if (Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } token)
            client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
        return client;
    }

    private static double? NumberOf(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number ? (double)node : null;

    /// <summary>The server would cut the value to its limit, and the run would not be the controller's.</summary>
    private void CheckLimits(string input, double value)
    {
        const double Rounding = 1e-6;
        var min = NumberOf(_inputs[input]?["Minimum"]);
        var max = NumberOf(_inputs[input]?["Maximum"]);
        if (value < min - Rounding || value > max + Rounding)
        {
            throw new StepperFailedException(
                FormattableString.Invariant($"{input} would be {value:G6}, but takes {min} to {max}. ")
                    + "Check its offset and scale, and the zone's limits"
            );
        }
    }

    private Dictionary<string, double> ReadKpis() =>
        Call(HttpMethod.Get, "kpi", body: null)
            .Where(kpi => NumberOf(kpi.Value) is not null)
            .ToDictionary(kpi => kpi.Key, kpi => (double)kpi.Value!);

    private void Read(JsonObject state, Span<double> outputs)
    {
        if (state.Count == 0)
            throw new StepperFailedException("its test has ended");

        for (var i = 0; i < outputs.Length; i++)
        {
            var name = _names.Outputs[i];
            outputs[i] = NumberOf(state[name])
                ?? throw new StepperFailedException(
                    $"it has no measurement {name}. {Spelling.Suggest(name, state.Select(each => each.Key)).TrimEnd('.')}"
                );
        }
    }

    private JsonObject Call(HttpMethod verb, string method, JsonObject? body) =>
        Send(verb, $"{method}/{_testId}", body, cancellation)["payload"] as JsonObject
        ?? throw new StepperFailedException($"its answer to /{method} has no payload");

    private JsonObject Send(HttpMethod verb, string path, JsonObject? body, CancellationToken token)
    {
        using var request = new HttpRequestMessage(verb, path)
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        try
        {
            using var response = _client.Send(request, token);
            using var reader = new StreamReader(response.Content.ReadAsStream(token));
            var text = reader.ReadToEnd();
            if (response.IsSuccessStatusCode && JsonNode.Parse(text) is JsonObject answer)
                return answer;

            const int MostShown = 300;
            throw new StepperFailedException(
                $"it answered /{path} with status {(int)response.StatusCode}: {text[..Math.Min(text.Length, MostShown)].Trim()}"
                    + (_testId is null ? " Check the address and the test case" : "")
            );
        }
        catch (Exception error)
            when (error is HttpRequestException or JsonException or OperationCanceledException
                && !token.IsCancellationRequested
            )
        {
            throw new StepperFailedException(error.Message.TrimEnd('.'));
        }
    }
}
