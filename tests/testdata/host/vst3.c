// After a load it sends every parameter again, the hidden ones too and rounded to floats, as some hosts do.
#include "host.h"

typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;
#include <dlfcn.h>
#include <stdlib.h>
#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>

struct instance {
	struct v3_component **component;
	struct v3_audio_processor **processor;
	struct v3_edit_controller **controller;
	struct v3_midi_mapping **mapping;
	bool resend;
};

// Each queue holds one point.
static struct queue {
	const struct v3_param_value_queue *table;
	v3_param_id id;
	int32_t offset;
	double travel;
} queues[MOST_EVENTS], answer;
static struct v3_event notes[MOST_EVENTS];
static int32_t queue_count, note_count;
static struct instance *playing;

#define CALL(face, function, ...) (*(face))->function(face __VA_OPT__(,) __VA_ARGS__)

static v3_param_id queue_id(void *self) { return ((struct queue *)self)->id; }
static int32_t count_points(void *self) { return 1; }

static v3_result get_point(void *self, int32_t index, int32_t *offset, double *travel)
{
	*offset = ((struct queue *)self)->offset;
	*travel = ((struct queue *)self)->travel;
	return V3_OK;
}

static v3_result add_point(void *self, int32_t offset, double travel, int32_t *index)
{
	return CALL(playing->controller, set_parameter_normalised, queue_id(self), travel);
}

static const struct v3_param_value_queue queue_table = {.get_param_id = queue_id, .get_point_count = count_points, .get_point = get_point, .add_point = add_point};

static int32_t count_queues(void *self) { return queue_count; }
static struct v3_param_value_queue **get_queue(void *self, int32_t index) { return (void *)&queues[index]; }

static struct v3_param_value_queue **add_queue(void *self, v3_param_id *id, int32_t *index)
{
	answer = (struct queue){.table = &queue_table, .id = *id};
	return (void *)&answer;
}

static uint32_t count_notes(void *self) { return (uint32_t)note_count; }

static v3_result get_note(void *self, int32_t index, struct v3_event *e)
{
	*e = notes[index];
	return V3_OK;
}

static void *create(void *module, int rate, int block)
{
	struct v3_plugin_factory **factory = ((void *(*)(void))dlsym(module, "GetPluginFactory"))();
	struct instance *self = calloc(1, sizeof *self);
	struct v3_class_info class;
	CALL(factory, get_class_info, 0, &class);
	if (!self || CALL(factory, create_instance, class.class_id, v3_component_iid, (void **)&self->component) != V3_OK) abort();
	CALL(self->component, initialize, NULL);
	CALL(self->component, query_interface, v3_audio_processor_iid, (void **)&self->processor);
	CALL(self->component, query_interface, v3_edit_controller_iid, (void **)&self->controller);
	CALL(self->controller, query_interface, v3_midi_mapping_iid, (void **)&self->mapping);
	return self;
}

static void destroy(void *instance)
{
	struct instance *self = instance;
	CALL(self->component, set_active, false);
	CALL(self->component, terminate);
	CALL(self->component, unref);
	CALL(self->processor, unref);
	CALL(self->controller, unref);
	CALL(self->mapping, unref);
	free(self);
}

static bool activate(void *instance, int rate, int block)
{
	struct instance *self = instance;
	struct v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, block, rate};
	CALL(self->component, set_active, false);
	const bool taken = CALL(self->processor, setup_processing, &setup) == V3_OK;
	if (CALL(self->component, set_active, true) != V3_OK) abort(); // as Steinberg's validator fails here, whatever the setup
	return taken;
}

static void queue(struct instance *self, v3_param_id id, int offset, double travel)
{
	queues[queue_count++] = (struct queue){&queue_table, id, offset, travel};
	CALL(self->controller, set_parameter_normalised, id, travel);
}

static void queue_event(struct instance *self, const struct event *e)
{
	const int16_t channel = e->midi[0] & 15, kind = e->midi[0] & 0xf0;
	v3_param_id id = (v3_param_id)e->id;
	if (e->id >= 0) {
		queue(self, id, e->frame, CALL(self->controller, plain_parameter_to_normalised, id, e->value));
	} else if (kind == 0x90) {
		notes[note_count++] = (struct v3_event){.sample_offset = e->frame, .type = V3_EVENT_NOTE_ON, .note_on = {channel, e->midi[1], .velocity = e->midi[2] / 127.f}};
	} else if (kind == 0x80) {
		notes[note_count++] = (struct v3_event){.sample_offset = e->frame, .type = V3_EVENT_NOTE_OFF, .note_off = {.channel = channel, .pitch = e->midi[1]}};
	} else if (CALL(self->mapping, get_midi_controller_assignment, 0, channel, kind == 0xe0 ? 129 : kind == 0xd0 ? 128 : kind == 0xc0 ? 130 : e->midi[1], &id) == V3_TRUE) {
		queue(self, id, e->frame, kind == 0xe0 ? (e->midi[2] * 128 + e->midi[1]) / 16383.0 : e->midi[kind >= 0xc0 ? 1 : 2] / 127.0);
	}
}

static void process(void *instance, const struct block *b)
{
	struct instance *self = playing = instance;
	struct v3_param_info info;
	queue_count = note_count = 0;
	for (int32_t i = 0; self->resend && CALL(self->controller, get_parameter_info, i, &info) == V3_OK; i++)
		queue(self, info.param_id, 0, (float)CALL(self->controller, get_parameter_normalised, info.param_id));
	self->resend = false;
	for (int i = 0; i < b->count; i++) queue_event(self, &b->events[i]);
	struct v3_param_changes *changes = &(struct v3_param_changes){.get_param_count = count_queues, .get_param_data = get_queue, .add_param_data = add_queue};
	struct v3_event_list *list = &(struct v3_event_list){.get_event_count = count_notes, .get_event = get_note};
	struct v3_audio_bus_buffers out = {.num_channels = b->out[0] && !b->out[1] ? 1 : 2, .channel_buffers_32 = (float **)b->out};
	struct v3_process_context context = {.state = b->rolling ? V3_PROCESS_CTX_PLAYING : 0};
	struct v3_process_data data = {b->offline ? V3_OFFLINE : V3_REALTIME, V3_SAMPLE_32, b->frames, 0, 1, NULL, &out, &changes, &changes, &list, NULL, &context};
	CALL(self->processor, process, &data);
}

static int latency(void *instance) { return (int)CALL(((struct instance *)instance)->processor, get_latency_samples); }

static double shown(void *instance, int id)
{
	struct v3_edit_controller **controller = ((struct instance *)instance)->controller;
	return CALL(controller, normalised_parameter_to_plain, (v3_param_id)id, CALL(controller, get_parameter_normalised, (v3_param_id)id));
}

static void print(void *instance, int id, char *text, size_t size)
{
	struct v3_edit_controller **controller = ((struct instance *)instance)->controller;
	struct v3_param_info info;
	v3_str_128 wide;
	double again;
	CALL(controller, get_parameter_info, id, &info);
	CALL(controller, get_parameter_string_for_value, info.param_id, CALL(controller, get_parameter_normalised, info.param_id), wide);
	char *end = text;
	for (const int16_t *c = wide; *c; c++) *end++ = (char)*c;
	if (*info.units) *end++ = ' ';
	*end = 0;
	for (const int16_t *c = info.units; *c; c++) end += *c < 0x80 ? sprintf(end, "%c", *c) : sprintf(end, "%c%c", 0xc0 | *c >> 6, 0x80 | (*c & 0x3f));
	if (CALL(controller, get_parameter_value_for_string, info.param_id, wide, &again) != V3_OK) snprintf(text, size, "unreadable");
}

static struct stream {
	const struct v3_bstream *table;
	FILE *file;
} stream;

static v3_result write_file(void *self, void *bytes, int32_t size, int32_t *moved)
{
	*moved = (int32_t)fwrite(bytes, 1, (size_t)size, stream.file);
	return V3_OK;
}

static v3_result read_file(void *self, void *bytes, int32_t size, int32_t *moved)
{
	*moved = (int32_t)fread(bytes, 1, (size_t)size, stream.file);
	return V3_OK;
}

static struct v3_bstream **stream_of(FILE *file)
{
	static const struct v3_bstream table = {.read = read_file, .write = write_file};
	stream = (struct stream){&table, file};
	return (void *)&stream;
}

static bool save(void *instance, FILE *file) { return CALL(((struct instance *)instance)->component, get_state, stream_of(file)) == V3_OK; }

static bool load(void *instance, FILE *file)
{
	struct instance *self = instance;
	return self->resend = CALL(self->component, set_state, stream_of(file)) == V3_OK;
}

const struct format vst3 = {create, destroy, activate, process, latency, shown, print, save, load};
