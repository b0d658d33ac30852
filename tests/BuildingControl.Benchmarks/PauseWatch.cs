using System.Diagnostics;

namespace BuildingControl.Benchmarks;

/// <summary>The longest time between two answers to any callers. Thread-safe.</summary>
internal sealed class PauseWatch
{
    private readonly Lock _lock = new();
    private readonly Stopwatch _sinceAnswer = new();

    public TimeSpan Longest { get; private set; }

    public void NoteAnswer()
    {
        lock (_lock)
        {
            if (_sinceAnswer.Elapsed > Longest)
                Longest = _sinceAnswer.Elapsed;
            _sinceAnswer.Restart();
        }
    }
}
