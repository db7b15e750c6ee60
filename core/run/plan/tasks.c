#include "run/plan/tasks.h"

#include "base/memory.h"
#include "run/suite/lists.h"
#include "run/work/request.h"

char *afc_claim_name(json_t **taken, const char *name) {
    *taken = *taken ? *taken : json_object();
    char *unique = afc_strdup(name);
    while (json_object_get(*taken, unique)) {
        json_t *uses = json_object_get(*taken, name);
        json_integer_set(uses, json_integer_value(uses) + 1);
        afc_free(unique);
        unique = afc_format("%s-%lld", name, (long long)json_integer_value(uses));
    }
    json_object_set_new_nocheck(*taken, unique, json_integer(1));
    return unique;
}

static char *key_of(const afc_task *task) {
    size_t size = 0;
    char *request = afc_request_pack(&task->request, &size);
    for (size_t k = 0; k + 1 < size; k++) {
        if (request[k] == '\0') {
            request[k] = '\n';
        }
    }
    char *key = afc_format("%s %a", request, task->timeout);
    afc_free(request);
    return key;
}

afc_task *afc_tasks_add(afc_tasks *tasks, afc_task task, const char *name) {
    tasks->by_request = tasks->by_request ? tasks->by_request : json_object();
    char *key = key_of(&task);
    if (json_object_get(tasks->by_request, key)) {
        afc_settings_free(&task.request);
        json_decref(task.outcome);
    } else {
        char *slug = afc_slug(name);
        char *stem = afc_claim_name(&tasks->stems, slug);
        afc_settings_put(&task.request, "stem", stem);
        afc_free(stem);
        afc_free(slug);
        json_object_set_new_nocheck(tasks->by_request, key, json_integer((json_int_t)tasks->count));
        tasks->items =
            afc_reserve(tasks->items, &tasks->capacity, tasks->count + 1, sizeof(afc_task *));
        tasks->items[tasks->count++] = AFC_COPY(afc_task, &task, 1);
    }
    afc_task *kept = tasks->items[json_integer_value(json_object_get(tasks->by_request, key))];
    afc_free(key);
    return kept;
}

void afc_tasks_free(afc_tasks *tasks) {
    for (size_t k = 0; k < tasks->count; k++) {
        afc_settings_free(&tasks->items[k]->request);
        json_decref(tasks->items[k]->outcome);
        afc_free(tasks->items[k]);
    }
    afc_free(tasks->items);
    json_decref(tasks->by_request);
    json_decref(tasks->stems);
    *tasks = (afc_tasks){0};
}
