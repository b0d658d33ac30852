using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace BuildingControl.Server.Storage.Sqlite;

/// <summary>The store's one writer. Whatever has queued up during a commit goes into the next, so many steps share one wait for the disk.</summary>
internal sealed class GroupWriter : IDisposable
{
    private const int MaxGroup = 1000,
        BusyGroup = 50;

    private readonly SqliteConnection _connection;
    private readonly BlockingCollection<(Action<GroupWriter> Write, TaskCompletionSource Done)> _queue = [];
    private readonly Dictionary<string, SqliteCommand> _commands = new(ReferenceEqualityComparer.Instance);
    private readonly Thread _thread;
    private volatile string? _fault;

    public GroupWriter(SqliteConnection connection)
    {
        _connection = connection;
        _thread = new(Run) { Name = "Store writer", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Why the last commit failed, or null if it did not.</summary>
    public string? Fault => _fault;

    /// <summary>Completes once the write is on disk, or fails with a <see cref="StoreException"/> having written nothing.</summary>
    public Task WriteAsync(Action<GroupWriter> write)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            _queue.Add((write, done));
        }
        catch (InvalidOperationException)
        {
            done.SetException(new StoreException(StoreFault.Unavailable, "The service is shutting down."));
        }

        return done.Task;
    }

    /// <summary>Runs a statement whose parameters are $1, $2 and so on, and returns the rows changed. Only within a write.</summary>
    public int Execute(string sql, params ReadOnlySpan<object> values) => Bind(sql, values).ExecuteNonQuery();

    public long Insert(string sql, params ReadOnlySpan<object> values) => (long)Bind(sql, values).ExecuteScalar()!;

    /// <summary>Finishes the queued writes first.</summary>
    public void Dispose()
    {
        _queue.CompleteAdding();
        _thread.Join();
        foreach (var command in _commands.Values)
            command.Dispose();
        _connection.Dispose();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object> values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            command = _commands[sql] = new(sql, _connection);
            for (var i = 1; i <= values.Length; i++)
                command.Parameters.Add(new() { ParameterName = $"${i}" });
        }

        for (var i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i];
        return command;
    }

    private void Run()
    {
        List<(Action<GroupWriter> Write, TaskCompletionSource Done)> group = [];
        foreach (var first in _queue.GetConsumingEnumerable())
        {
            group.Add(first);
            while (group.Count < MaxGroup && _queue.TryTake(out var next))
                group.Add(next);

            // One zone's damaged page must not fail the others, so a failed group is tried again one by one.
            if (Commit(group) is { } failure)
            {
                foreach (var write in group)
                {
                    if (
                        (group.Count == 1 || failure.Fault != StoreFault.Damaged ? failure : Commit([write])) is { } own
                    )
                    {
                        write.Done.SetException(own);
                    }
                }
            }

            // With several callers, a moment's wait fills the next group and spares the disk most of its flushes. A lone caller never waits.
            if (group.Count is > 1 and < BusyGroup)
                Thread.Sleep(2);
            group.Clear();
        }
    }

    private StoreException? Commit(List<(Action<GroupWriter> Write, TaskCompletionSource Done)> group)
    {
        try
        {
            Execute("BEGIN IMMEDIATE");
            foreach (var (write, _) in group)
                write(this);
            Execute("COMMIT");
        }
        catch (SqliteException e)
        {
            RollBack();
            var failure = e.ToStoreException();
            _fault = failure.Message;
            return failure;
        }

        _fault = null;
        foreach (var (_, done) in group)
            done.SetResult();
        return null;
    }

    private void RollBack()
    {
        try
        {
            Execute("ROLLBACK");
        }
        catch (SqliteException)
        {
            // After some errors SQLite has rolled back by itself.
        }
    }
}
