namespace Coterie.Engine.Budget;

/// <summary>The part of a call's reservation that one reader has taken, and gives back between searches.</summary>
internal sealed class ReleasedMemory
{
    private Reservation? _reservation;
    private long _bytes;

    public async ValueTask GrowAsync(long bytes)
    {
        _reservation ??= Reservation.Current;
        if (_reservation is not null)
        {
            await _reservation.GrowAsync(bytes);
            _bytes += bytes;
        }
    }

    public void Release()
    {
        _reservation?.Shrink(_bytes);
        _bytes = 0;
    }
}
