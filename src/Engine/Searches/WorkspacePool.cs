using System.Collections.Concurrent;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Engine.Searches;

/// <summary>
/// A fixed number of workspaces that keep their scratch memory. Past those, a request gets one that is thrown away
/// after it.
/// </summary>
internal sealed class WorkspacePool
{
    private readonly HashSet<Workspace> _own;
    private readonly ConcurrentStack<Workspace> _free;

    public WorkspacePool(int count)
    {
        _own = [.. Enumerable.Range(0, count).Select(_ => new Workspace())];
        _free = new(_own);
    }

    public Workspace Take() => _free.TryPop(out Workspace? spare) ? spare : new();

    public void Return(Workspace workspace)
    {
        if (_own.Contains(workspace))
        {
            _free.Push(workspace);
        }
    }
}
