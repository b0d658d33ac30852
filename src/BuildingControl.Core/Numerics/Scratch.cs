namespace BuildingControl.Core.Numerics;

/// <summary>
/// A buffer that only grows. Held by per-thread workspaces, so that zones neither allocate nor own working memory.
/// </summary>
internal sealed class Scratch<T>
{
    /// <summary>It grows a quarter beyond what is asked.</summary>
    private const int HeadroomDivisor = 4;

    private T[] _items = [];

    /// <summary>The first items, with whatever the last user left in them.</summary>
    public Span<T> Take(int length)
    {
        if (_items.Length < length)
            _items = new T[length + (length / HeadroomDivisor)];
        return _items.AsSpan(0, length);
    }
}
