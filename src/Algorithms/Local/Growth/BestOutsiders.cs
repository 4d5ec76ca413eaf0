using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Growth;

/// <summary>
/// The outsiders that have the most links into a <see cref="GrowingSet"/>. Only the contenders are followed, which are those whose
/// links reach a floor, so the many vertices that hang on a hub or two cost nothing here.
/// </summary>
internal sealed class BestOutsiders(GrowingSet set)
{
    // The floor rises when there are more contenders than a few, and than one for so many slots. Going through them at every step
    // then costs more than the rare search through all slots that lowering the floor again takes.
    private const int FewContenders = 16;
    private const int SlotsPerContender = 256;

    private readonly List<int> _contenders = [];
    private readonly List<int> _best = [];
    private bool[] _isContender = new bool[64];
    private int _floor;
    private int _seenSlots;
    private int _links;
    private bool _isCurrent;

    // At the last update, every outsider with more links than this had a slot.
    private int _mostHiddenLinks;

    /// <summary>The most links that an outsider has.</summary>
    public int Links
    {
        get
        {
            // Hidden outsiders that could only tie do not change the number.
            Update(leastLinks: 1, lead: 1);
            return _links;
        }
    }

    /// <summary>The outsiders that have that many, if it is not 0.</summary>
    public ReadOnlySpan<int> Slots => WithAtLeast(1);

    /// <summary>The best outsiders if they have so many links, and otherwise none. No hub's row is read to find weaker ones.</summary>
    public ReadOnlySpan<int> WithAtLeast(int leastLinks)
    {
        Update(leastLinks, lead: 0);
        return _links >= leastLinks ? _best.AsSpan() : [];
    }

    /// <summary>Starts again from the set as it is now.</summary>
    public void Rebuild()
    {
        _contenders.ForEach(slot => _isContender[slot] = false);
        _contenders.Clear();
        _floor = 1;
        _seenSlots = 0;
        _isCurrent = false;
    }

    public void NoteAdded(int slot)
    {
        _isCurrent = false;
        ReadOnlySpan<int> links = set.AllLinks;
        Scratch.Reserve(ref _isContender, links.Length);
        int floor = _floor;
        foreach (int neighbour in set.Around(slot))
        {
            if (links[neighbour] == floor)
            {
                Follow(neighbour);
            }
        }
    }

    public void NoteRemoved(int slot)
    {
        _isCurrent = false;
        Scratch.Reserve(ref _isContender, set.Slots.Count);
        Follow(slot);
    }

    /// <summary>Reveals the outsiders that have so many links and are so far ahead of the best that is known.</summary>
    private void Update(int leastLinks, int lead)
    {
        while (!_isCurrent || _mostHiddenLinks >= Math.Max(leastLinks, _links + lead))
        {
            FollowUnseenSlots();
            ReviewContenders();
            if (_best.Count == 0 && _floor > 1)
            {
                _floor--;
                _seenSlots = 0;
                _isCurrent = false;
            }
            else
            {
                _isCurrent = !set.TryReveal(Math.Max(leastLinks, _links + lead));
                _mostHiddenLinks = set.MostHiddenLinks;
            }
        }
    }

    private void FollowUnseenSlots()
    {
        ReadOnlySpan<int> links = set.AllLinks;
        Scratch.Reserve(ref _isContender, links.Length);
        set.Search.Effort.Spend((links.Length - _seenSlots) / GrowingSet.SlotsPerStep);
        while (_seenSlots < links.Length)
        {
            int skipped = links[_seenSlots..].IndexOfAnyInRange(_floor, int.MaxValue);
            if (skipped < 0)
            {
                break;
            }

            Follow(_seenSlots + skipped);
            _seenSlots += skipped + 1;
        }

        _seenSlots = links.Length;
    }

    /// <summary>Finds the best, and lets go of those who have entered the set or are below the floor.</summary>
    private void ReviewContenders()
    {
        ReadOnlySpan<int> links = set.AllLinks;
        Span<int> contenders = _contenders.AsSpan();
        int kept = 0;
        _best.Clear();
        _links = 0;
        foreach (int slot in contenders)
        {
            if (links[slot] < _floor || set.Contains(slot))
            {
                _isContender[slot] = false;
                continue;
            }

            contenders[kept++] = slot;
            if (links[slot] > _links)
            {
                _links = links[slot];
                _best.Clear();
            }

            if (links[slot] == _links)
            {
                _best.Add(slot);
            }
        }

        _contenders.RemoveRange(kept, contenders.Length - kept);
        set.Search.Effort.Spend(contenders.Length);
        if (_floor < _links && kept > FewContenders + (links.Length / SlotsPerContender))
        {
            _floor++;
        }
    }

    private void Follow(int slot)
    {
        if (!_isContender[slot])
        {
            _isContender[slot] = true;
            _contenders.Add(slot);
        }
    }
}
