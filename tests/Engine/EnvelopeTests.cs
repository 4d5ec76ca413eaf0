using Coterie.Engine.Storage;

namespace Coterie.Tests.Engine;

public class EnvelopeTests
{
    [Fact]
    public void An_envelope_opens_only_under_its_key_and_in_a_known_format()
    {
        byte[] envelope = Envelope.Seal("here", [1, 2, 3]).ToArray();
        Assert.Equal([1, 2, 3], Envelope.Open("here", envelope).ToArray());
        Assert.Contains("checksum", Assert.Throws<CoterieException>(() => Envelope.Open("there", envelope)).Message);
        Assert.Contains("damaged", Assert.Throws<CoterieException>(() => Envelope.Open("here", envelope.AsMemory(..^1))).Message);
        envelope[1] = Envelope.Format + 1;
        Assert.Contains("newer Coterie", Assert.Throws<CoterieException>(() => Envelope.Open("here", envelope)).Message);
    }
}
