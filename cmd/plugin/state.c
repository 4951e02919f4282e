// The saved state, little-endian: a head, a record for each parameter by id, and then the process's own state.
#include "plugin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STATE_VERSION = 1 };

struct head {
	char mark[4];
	uint32_t version, records, size;
};

struct record {
	float value, port;
	uint32_t unsent; // the process's state does not reflect it yet
};

static bool transfer_all(transfer move, void *stream, void *bytes, size_t size)
{
	for (size_t done = 0; done < size;) {
		int64_t moved = move(stream, (char *)bytes + done, size - done);
		if (moved <= 0) return false;
		done += (size_t)moved;
	}
	return true;
}

bool plugin_save(struct plugin *p, transfer write, void *stream)
{
	const struct shared *shared = p->stream.child.shared;
	struct head head = {{'z', 'a', 'w', 'a'}, STATE_VERSION, PARAMETERS, 0};
	char *state = child_save(&p->stream.child, &head.size);
	struct record records[PARAMETERS];
	for (int id = 0; id < PARAMETERS; id++) {
		const struct slider *s = &p->sliders[id];
		bool unsent = shared->settled < s->sent;
		float heard = shared->values[id];
		records[id] = (struct record){unsent || isnan(heard) ? s->value : heard, s->port, unsent};
	}
	bool saved = state && transfer_all(write, stream, &head, sizeof head) && transfer_all(write, stream, records, sizeof records) &&
	             transfer_all(write, stream, state, head.size);
	free(state);
	return saved;
}

static void take_records(struct plugin *p, const struct record *records, uint32_t count)
{
	for (uint32_t id = 0; id < PARAMETERS; id++) {
		const struct parameter *range = &parameters[id];
		struct record r = records && id < count ? records[id] : (struct record){(float)range->usual, (float)range->usual, false};
		p->sliders[id].value = fminf(fmaxf(r.value, (float)range->min), (float)range->max);
		p->sliders[id].port = r.port;
		p->sliders[id].sent = r.unsent ? UNSENT : 0;
	}
}

bool plugin_load(struct plugin *p, transfer read, void *stream)
{
	struct head head;
	struct record records[MAX_PARAMETERS];
	if (!transfer_all(read, stream, &head, sizeof head) || memcmp(head.mark, "zawa", 4) != 0 || head.version != STATE_VERSION ||
	    head.records > MAX_PARAMETERS || head.size >= STATE_SIZE || !transfer_all(read, stream, records, head.records * sizeof *records))
		return false;
	char *state = malloc(head.size + 1);
	bool loaded = state && transfer_all(read, stream, state, head.size) && child_load(&p->stream.child, state, head.size);
	free(state);
	if (!loaded) {
		char error[1024];
		child_error(&p->stream.child, error, sizeof error);
		fprintf(stderr, "zawa: cannot restore the saved state: %s\n", *error ? error : "it is cut short");
	}
	if (loaded) take_records(p, records, head.records);
	return loaded;
}

bool plugin_load_defaults(struct plugin *p)
{
	bool loaded = child_load(&p->stream.child, "", 0);
	if (loaded) take_records(p, NULL, 0);
	return loaded;
}
