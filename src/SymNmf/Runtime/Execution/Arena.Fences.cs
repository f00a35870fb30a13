#if CHECKED
using System.Runtime.InteropServices;
#endif

namespace SymNmf.Runtime;

// In a checked build, new memory is filled with NaN so that reading it shows, and each allocation ends in a fence that
// shows a write past its end. That checks the bounds of every kernel's workspace and scratch.
internal sealed unsafe partial class Arena
{
#if CHECKED
    private const int FenceBytes = Alignment;
    private const long Intact = 0x5AFE_5AFE_5AFE_5AFE;

    private Post* lastPost;

    private void Fence(byte* memory, long bytes)
    {
        NativeMemory.Fill(memory, (nuint)bytes, 0xFF);
        var post = (Post*)(memory + bytes - FenceBytes);
        *post = new Post { Mark = Intact, Previous = lastPost, End = used };
        lastPost = post;
    }

    private void InspectFences(long position)
    {
        while (lastPost != null)
        {
            Post post = *lastPost;
            if (post.Mark == Intact && post.End <= position)
                return;
            lastPost = post.Mark == Intact ? post.Previous : null;
            Check.That(post.Mark == Intact, "something wrote past the end of its workspace");
        }
    }

    private struct Post
    {
        public long Mark;
        public Post* Previous;
        public long End;
    }
#else
    private const int FenceBytes = 0;

    static partial void Fence(byte* memory, long bytes);

    static partial void InspectFences(long position);
#endif
}
