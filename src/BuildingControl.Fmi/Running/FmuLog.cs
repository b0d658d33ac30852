using System.Text;

namespace BuildingControl.Fmi.Running;

/// <summary>All that an FMU logs or prints. The start goes to a file, and the end is kept. Thread-safe.</summary>
internal sealed class FmuLog(string path) : IDisposable
{
    public const string FileName = "fmu.log";

    private const int MaxFileCharacters = 10_000_000;
    private const int QuotedLines = 10;
    private const int MaxQuotedLineCharacters = 300;
    private const int TailCharacters = QuotedLines * MaxQuotedLineCharacters;
    private const int ReadCharacters = 4096;

    private readonly StreamWriter _file = new(path) { AutoFlush = true };
    private readonly StringBuilder _tail = new();
    private long _characters;

    public string Path => path;

    /// <summary>Takes a stream until it ends. It does not go by lines, since one might never end.</summary>
    public Task FollowAsync(TextReader stream) =>
        Task.Factory.StartNew(() => Follow(stream), TaskCreationOptions.LongRunning);

    /// <summary>The last lines, each indented on a line of its own.</summary>
    public string Quote()
    {
        lock (_tail)
        {
            var lines = _tail
                .ToString()
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            return string.Concat(lines.TakeLast(QuotedLines).Select(line => $"\n  {Printable(line)}"));
        }
    }

    public void Dispose()
    {
        lock (_tail)
        {
            if (_characters > MaxFileCharacters)
                TryWrite($"\n[The log is cut here. It ended with:]\n{_tail}");
            _characters = MaxFileCharacters;
            _file.BaseStream.Dispose();
        }
    }

    private static string Printable(string line) =>
        string.Concat(line.Take(MaxQuotedLineCharacters).Select(c => char.IsControl(c) ? ' ' : c));

    private void Follow(TextReader stream)
    {
        var buffer = new char[ReadCharacters];
        while (stream.Read(buffer) is var count and > 0)
            Add(buffer.AsSpan(0, count));
    }

    private void Add(ReadOnlySpan<char> text)
    {
        lock (_tail)
        {
            if (_characters < MaxFileCharacters)
                TryWrite(text);
            _characters += text.Length;
            _tail.Append(text);
            _tail.Remove(0, Math.Max(0, _tail.Length - TailCharacters));
        }
    }

    private void TryWrite(ReadOnlySpan<char> text)
    {
        try
        {
            _file.Write(text);
        }
        catch (IOException)
        {
            // The stream must still be drained, or the FMU would block. The run's own files report a full disk.
        }
    }
}
