using System.Diagnostics;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;
using BuildingControl.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace BuildingControl.Simulation.Bridging;

/// <summary>
/// The bridge's connection to the zone service. A repeated step gets the same answer, so when the service restarts
/// the link simply sends again. Blocks, like the bridge.
/// </summary>
internal sealed class ZoneLink : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ProbePause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    private readonly ServiceAddress _service;
    private readonly RunResult _run;
    private readonly CancellationToken _cancellation;
    private readonly Metadata _headers = [];
    private readonly string?[] _ids;
    private GrpcChannel? _channel;
    private AsyncDuplexStreamingCall<StepRequest, StepResponse>? _stream;
    private long? _gaveUpAt;

    /// <summary>Creates the run's zones.</summary>
    /// <exception cref="RunFailedException">The service refuses them, or is not there.</exception>
    public ZoneLink(ServiceAddress service, RunResult run, CancellationToken cancellation)
    {
        (_service, _run, _cancellation, _ids) = (service, run, cancellation, new string?[run.Zones.Count]);
        if (service.Token is { } token)
            _headers.Add("authorization", $"Bearer {token}");
        if (!Persist(Connect))
        {
            throw new RunFailedException(
                $"The zone service at {service} does not answer. Start it with `buildingcontrol serve`, and name its gRPC port with --server."
            );
        }
    }

    /// <summary>Sends the steps that are not null, and fills in their answers. False if the service stayed silent.</summary>
    public bool TryStep(StepRequest?[] requests, StepResponse?[] answers) =>
        Persist(timeout =>
        {
            if (_stream is null)
                Connect(timeout);
            for (var zone = 0; zone < requests.Length; zone++)
            {
                if (requests[zone] is not { } request)
                    continue;
                request.ZoneId = _ids[zone];
                Await(_stream!.RequestStream.WriteAsync(request, CancellationToken.None), timeout);
                var next = _stream.ResponseStream.MoveNext(CancellationToken.None);
                Await(next, timeout);
                answers[zone] = next.Result
                    ? _stream.ResponseStream.Current
                    : throw new RpcException(new(StatusCode.Unavailable, "The stream ended."));
            }
        });

    public void Dispose()
    {
        try
        {
            foreach (var id in _ids.OfType<string>().Where(_ => !_service.KeepsZones))
                Client().DeleteZone(new() { ZoneId = id }, _headers, DateTime.UtcNow.AddSeconds(1));
        }
        catch (RpcException)
        {
            // The service is going away, and its zones with it.
        }

        Disconnect();
    }

    private static string Slug(string name) =>
        string.Concat(name.Take(50).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'))
            .Trim('-')
            is { Length: > 0 } slug
            ? slug
            : "zone";

    private static bool MayPass(Exception e) =>
        e
            is TimeoutException
                or IOException
                or HttpRequestException
                or InvalidOperationException
                or RpcException
                {
                    StatusCode: StatusCode.Unavailable
                        or StatusCode.DeadlineExceeded
                        or StatusCode.Cancelled
                        or StatusCode.Internal
                        or StatusCode.NotFound
                        or StatusCode.ResourceExhausted
                        or StatusCode.Unknown
                        or StatusCode.Aborted
                };

    /// <summary>Tries until the patience is used up. After that it tries only now and then, so that an outage does not slow every step.</summary>
    private bool Persist(Action<TimeSpan> attempt)
    {
        if (_gaveUpAt is { } gaveUp && Stopwatch.GetElapsedTime(gaveUp) < ProbePause)
            return false;
        var started = Stopwatch.GetTimestamp();
        var patience = _gaveUpAt is null ? _service.Patience ?? LongestWait : TimeSpan.Zero;
        while (true)
        {
            try
            {
                attempt(patience > ProbePause ? patience : ProbePause);
                _gaveUpAt = null;
                return true;
            }
            catch (Exception e) when (e is RpcException || MayPass(e))
            {
                Disconnect();
                _cancellation.ThrowIfCancellationRequested();
                if (!MayPass(e) || _service.Patience is null)
                    throw new RunFailedException(Describe(e));
            }

            if (Stopwatch.GetElapsedTime(started) >= patience)
            {
                _gaveUpAt = Stopwatch.GetTimestamp();
                return false;
            }

            _cancellation.WaitHandle.WaitOne(RetryPause);
        }
    }

    private string Describe(Exception e) =>
        e switch
        {
            RpcException { StatusCode: StatusCode.Unauthenticated or StatusCode.PermissionDenied } =>
                $"The zone service at {_service} refused the token. Set BUILDINGCONTROL_TOKEN to its read-write token.",
            RpcException { StatusCode: StatusCode.InvalidArgument } rpc =>
                $"The zone service refused step {_run.Exchanges + 1}: {rpc.Status.Detail} Check that the scenario connects the right signals.",
            _ =>
                $"The zone service failed at step {_run.Exchanges + 1}: {(e as RpcException)?.Status.Detail ?? e.Message}",
        };

    private void Await(Task task, TimeSpan timeout)
    {
        if (!task.IsCompleted && Task.WaitAny([task], (int)timeout.TotalMilliseconds, _cancellation) < 0)
            throw new TimeoutException("It did not answer in time.");
        task.GetAwaiter().GetResult();
    }

    /// <summary>After an outage the channel is a new one, with no back-off left over. A proxy from the environment cannot carry plain HTTP/2.</summary>
    private ZoneService.ZoneServiceClient Client() =>
        new(
            _channel ??= GrpcChannel.ForAddress(
                _service.Url,
                new()
                {
                    HttpHandler = new SocketsHttpHandler
                    {
                        UseProxy = _service.Url.Scheme == "https" && !_service.Url.IsLoopback,
                    },
                    DisposeHttpClient = true,
                }
            )
        );

    private void Connect(TimeSpan timeout)
    {
        var client = Client();
        var options = new CallOptions(_headers, DateTime.UtcNow + timeout, _cancellation);
        for (var zone = 0; zone < _ids.Length; zone++)
            Create(client, zone, options);
        _stream = client.StreamSteps(_headers, cancellationToken: _cancellation);
    }

    /// <summary>A zone of the same name is somebody's, so the run takes a new id. Its own zone it makes again only if that was lost.</summary>
    private void Create(ZoneService.ZoneServiceClient client, int zone, CallOptions options)
    {
        var setup = _run.Zones[zone].Setup;
        for (var n = 1; ; n++)
        {
            var id = _ids[zone] ?? Slug(setup.Name) + (n == 1 ? "" : $"-{n}");
            try
            {
                client.CreateZone(
                    new()
                    {
                        ZoneId = id,
                        Zone = setup.Message,
                        Model = setup.StartModel?.ToMessage(),
                    },
                    options
                );
                if (_service.Patience is not null)
                {
                    _run.Notes.Add(
                        _ids[zone] is null
                            ? $"Zone \"{setup.Name}\" has the id {id} in the service."
                            : $"The service had lost zone {id} by step {_run.Exchanges + 1}, so it started again."
                    );
                }

                _ids[zone] = id;
                return;
            }
            catch (RpcException e) when (e.StatusCode == StatusCode.AlreadyExists)
            {
                if (_ids[zone] is not null)
                    return;
            }
        }
    }

    private void Disconnect()
    {
        _stream?.Dispose();
        _channel?.Dispose();
        (_stream, _channel) = (null, null);
    }
}
