namespace BuildingControl.Input;

/// <summary>A mistake in something that the user gave.</summary>
/// <param name="Place">A file or a flag.</param>
/// <param name="Line">The line in that file, or 0.</param>
/// <param name="Message">The cause and the fix.</param>
internal sealed record Problem(string Place, int Line, string Message)
{
    public override string ToString() => Line > 0 ? $"{Place}:{Line}: {Message}" : $"{Place}: {Message}";
}

/// <summary>The user's input has mistakes. Nothing has been started or changed.</summary>
internal sealed class BadInputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public BadInputException(string place, string message, int line = 0)
        : this([new Problem(place, line, message)]) { }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}

/// <summary>Gathers mistakes, so that the user gets all of them at once, and notes on what was repaired or left out.</summary>
internal sealed class Problems
{
    private const int MaxPerPlace = 25;

    private readonly List<Problem> _found = [];
    private readonly Dictionary<string, int> _counts = [];

    public List<string> Notes { get; } = [];

    public int Count { get; private set; }

    public void Add(string place, int line, string message)
    {
        Count++;
        if ((_counts[place] = _counts.GetValueOrDefault(place) + 1) <= MaxPerPlace)
            _found.Add(new(place, line, message));
    }

    /// <summary>Runs a reader that stops at its first mistakes, and keeps them.</summary>
    public T? Gather<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (BadInputException e)
        {
            foreach (var problem in e.Problems)
                Add(problem.Place, problem.Line, problem.Message);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (Count == 0)
            return;
        var byPlace = _found.Distinct().GroupBy(p => p.Place).SelectMany(g => g.OrderBy(p => p.Line));
        var cut = _counts
            .Where(c => c.Value > MaxPerPlace)
            .Select(c => new Problem(c.Key, 0, $"{c.Value - MaxPerPlace} more mistakes are not shown."));
        throw new BadInputException([.. byPlace, .. cut]);
    }
}
