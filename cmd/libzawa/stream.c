#include "stream.h"

enum { LONGEST_PART = SOUND_RING / 4 }; // frames
enum { OFFLINE_WAIT = 20000000, SPARE_TIME = 30000000, MOST_AHEAD = 200000000 }; // ns

// Until this time no instance waits, as one has just used up the host's spare time.
static _Atomic int64_t spent_until;

void stream_set_up(struct stream *s, int rate, int channels, int block, bool offline)
{
	struct shared *shared = s->child.shared;
	shared->rate = (uint32_t)rate;
	shared->channels = (uint32_t)channels;
	shared->block = (uint32_t)block;
	shared->offline = offline;
}

bool stream_post(struct stream *s, int offset, enum event_kind kind, uint32_t id, double value)
{
	struct shared *shared = s->child.shared;
	if (s->posted - shared->taken >= EVENT_RING) return false;
	shared->events[s->posted++ % EVENT_RING] = (struct event){s->now + offset, kind, id, value};
	return true;
}

bool stream_restart(struct stream *s, bool rolling)
{
	s->start = s->now;
	return stream_post(s, 0, EVENT_RESTART, rolling, 0);
}

static void await_bell(struct stream *s, int64_t frame, int64_t nanoseconds)
{
	struct shared *shared = s->child.shared;
	atomic_store(&shared->waiting, true);
	if (shared->made < frame) system_wait(s->child.system, BELL_SOUND, nanoseconds);
	atomic_store(&shared->waiting, false);
}

static void await_offline(struct stream *s, int64_t frame)
{
	while (s->child.shared->made < frame && !s->child.lost) await_bell(s, frame, OFFLINE_WAIT);
}

// A host that works ahead of its sound card pulls in bursts. A block counts for a little less than it lasts,
// so that a card whose clock runs fast is not taken for one.
static void note_pace(struct stream *s, int64_t now, int64_t lasts)
{
	int64_t ahead = s->ahead - (now - s->called);
	s->ahead = (ahead < 0 ? 0 : ahead < MOST_AHEAD ? ahead : MOST_AHEAD) + lasts - lasts / 16;
	s->called = now;
}

static void await_live(struct stream *s, int64_t frame, int64_t deadline, int64_t patience)
{
	const struct shared *shared = s->child.shared;
	const bool can_spare = s->ahead > SPARE_TIME + 4 * patience; // or else one stall would lose a whole burst
	if (!can_spare && s->behind && shared->made == s->made_at_miss) return;
	s->behind = false;
	for (int64_t now = system_now(); shared->made < frame && (can_spare || now >= spent_until); now = system_now()) {
		if (now >= deadline) {
			s->behind = true;
			s->made_at_miss = shared->made;
			spent_until = now + patience;
			return;
		}
		await_bell(s, frame, deadline - now);
	}
}

static bool copy_out(const struct stream *s, int64_t from, float *const *out, int stride, int at, int frames)
{
	const struct shared *shared = s->child.shared;
	const int64_t made = shared->made, first = shared->first, channels = shared->channels;
	bool whole = true;
	for (int i = 0; i < frames; i++) {
		int64_t frame = from + i;
		bool exists = frame >= s->start && frame >= first && frame < made;
		whole &= exists || frame < s->start;
		for (int c = 0; c < channels; c++)
			if (out[c]) out[c][(size_t)(at + i) * stride] = exists ? shared->sound[frame % SOUND_RING * channels + c] : 0;
	}
	return whole;
}

bool stream_pull(struct stream *s, float *const *out, int stride, int frames)
{
	struct shared *shared = s->child.shared;
	const int64_t began = system_now(), patience = (int64_t)frames * 500000000 / shared->rate, deadline = began + patience;
	note_pace(s, began, shared->offline ? 0 : 2 * patience);
	bool whole = true;
	int at = 0;
	shared->posted = s->posted;
	do {
		int part = frames - at < LONGEST_PART ? frames - at : LONGEST_PART;
		int64_t from = s->now - s->margin - s->lead;
		s->now += part;
		shared->wanted = s->now - s->margin;
		system_ring(s->child.system, BELL_SOUND);
		if (shared->offline)
			await_offline(s, shared->wanted);
		else if (from + part > s->start)
			await_live(s, from + part, deadline, patience);
		whole &= copy_out(s, from, out, stride, at, part);
		at += part;
	} while (at < frames);
	return whole;
}
