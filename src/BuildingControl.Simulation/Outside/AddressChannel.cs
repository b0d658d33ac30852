using System.Net.Mime;
using System.Text;

namespace BuildingControl.Simulation.Outside;

/// <summary>Posts each step to a controller that runs elsewhere.</summary>
internal sealed class AddressChannel(Uri address) : IOutsideChannel
{
    private const int MaxAnswerBytes = 1 << 20;

    private readonly HttpClient _client = new()
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = MaxAnswerBytes,
    };

    public async Task<string> AskAsync(string request, CancellationToken cancellation)
    {
        try
        {
            using var content = new StringContent(request, Encoding.UTF8, MediaTypeNames.Application.Json);
            using var response = await _client.PostAsync(address, content, cancellation);
            var answer = await response.Content.ReadAsStringAsync(cancellation);
            return response.IsSuccessStatusCode
                ? answer
                : throw new IOException(
                    $"{address.GetLeftPart(UriPartial.Path)} answered with status {(int)response.StatusCode}, \"{Spelling.Shorten(answer)}\""
                );
        }
        catch (HttpRequestException error)
        {
            throw new IOException($"no answer came from {address.Authority}. {error.Message.TrimEnd('.')}", error);
        }
    }

    public void Dispose() => _client.Dispose();
}
